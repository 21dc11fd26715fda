package dev.ripple.input.file;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RefusalsTest {
  private static final String REVIEWS = "productId,customerId,rating\np,a,5\n";

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      reviews.csv     | Title~productId,customerId,rating,time~~p,a,5,03/04/2026 | line 4, field time: "03/04/2026" is in an ambiguous form
      reviews.csv     | productId,customerId,rating,time~p,a,5,46085.4375 | line 2, field time: "46085.4375" looks like a spreadsheet's day number
      valuations.csv  | productId,customerId,valuation~p,a,5~p,b,"1,234" | line 3, field valuation: "1,234" is ambiguous
      valuations.csv  | productId,customerId,valuation~p,a,1,234         | line 2: has 4 value(s), but the header has 3
      valuations.csv  | productId,customerId,valuation,segment~p,a,1,234,~p,b,2, | line 2: has 5 value(s), but the header has 4
      valuations.csv  | productId,customerId,valuation~p,a               | line 2: has 2 value(s), but the header has 3; field valuation is missing
      valuations.csv  | productId,customerId~p,a                         | line 1, field valuation: missing
      valuations.csv  | productId,customerId,valuation~p,,1              | line 2, field customerId: empty
      valuations.csv  | productId,customerId,valuation~p,"a,1~p,b,2      | line 2: a quote opens here and is never closed
      valuations.csv  | productId,customerId,valuation,Valuation~p,a,1,2 | line 1, field Valuation: given twice
      valuations.csv  | productId,customerId,Valuation (cents)~p,a,1     | line 1, field Valuation (cents): its unit is not converted
      valuations.csv  | productId,customerId,valuation~#p,a,1            | line 2: every row starts with #
      valuations.csv  | p,a,1                                            | line 1: no header found
      friendships.csv | from,to,strenght~a,b,2                           | line 1, field strenght: unknown; did you mean strength?
      friendships.csv | from,strength~a,2                                | line 1, field to: missing
      groups.csv      | groupId,customerId,members,strength~g,a,"b,c",1  | line 2, field members: "b,c" needs a bar
      campaigns.csv   | productId,currency,cost,list_prize~p,USD,1,2     | line 1, field list_prize: unknown; did you mean listPrice?
      campaigns.json  | [{"productId": "p",~"currency": "USD", "cost": 1,~"budget": 5}] | line 3, field budget: not a campaign setting
      campaigns.json  | [{"productId": "p",~"currency": "XYZ", "cost": 1}] | line 2, field currency: currency is "XYZ"
      campaigns.json  | [{"productId": "p",~"curr                        | line 2: not valid JSON
      reviews.csv     | ~                                                | the file is empty
      valuatoins.csv  | productId,customerId,valuation~p,a,1             | not a scenario file's name; did you mean valuations.csv?
      friends.csv     | from,to~a,b                                      | not a scenario file's name; did you mean friendships.csv?
      opt-outs.csv    | customerId~a                                     | not a scenario file's name; opt-outs and erasures are rows of customers.csv
      refunds.csv     | orderId~1                                        | not a scenario file's name; opt-outs and erasures
      reviews.csv.zip | x                                                | this type of file is not read; save it as reviews.csv
      reviews.xls    | x | this type of file is not read; save it as reviews.csv
      """)
  void namesTheFileLineFieldAndCause(String name, String text, String message) throws IOException {
    assertRefused(new Folder(folder).with(name, text.replace('~', '\n')), name + ": " + message);
  }

  @Test
  void refusesAGzipCutAnywhere() throws IOException {
    byte[] whole = Folder.gzip(REVIEWS);
    for (int length = 1; length < whole.length; length++) {
      assertRefused(
          new Folder(folder).with("reviews.csv.gz", Arrays.copyOf(whole, length)),
          "reviews.csv.gz: the gzip data is truncated");
    }
  }

  @Test
  void refusesAnEncodingThatItWouldMisread() throws IOException {
    byte[] cyrillic = REVIEWS.replace(",a,", ",Дмитрий,").getBytes(Charset.forName("windows-1251"));

    assertRefused(
        new Folder(folder).with("reviews.csv", cyrillic),
        "reviews.csv: line 2: a byte here is not valid in the encoding UTF-8");
  }

  @Test
  void passesOverWhatIsPlainlyNoScenarioFile() throws IOException {
    Folder files =
        new Folder(folder)
            .with("reviews.csv", REVIEWS)
            .with("purchases.jsonl", "")
            .with("README.md", "text")
            .with("._reviews.csv", "x")
            .with("~$reviews.csv", "x")
            .with("expected/reviews.csv", "x")
            .with("offers.csv", "x");

    assertThat(files.read()).hasSize(1);
    assertThat(files.notes).anyMatch(note -> note.contains("offers.csv: not read"));
  }

  /** Damage of any kind must end in events or in a message, never in a stack trace. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      valuations.csv  | sep=;~productId;customerId;valuation;time~"p";a;1.234,50 €;2026-03-04T10:30:00+01:00~# c~p;b;1e3;1772620200
      friendships.txt | # FromNodeId ToNodeId~1 2~"3",4~
      campaigns.json  | [{"productId":"p","currency":"USD","cost":1e2,"ratingFactors":[1,1,1,1,1],"actionWindow":"P1D"}]
      """)
  void neverCrashesOnADamagedFile(String name, String text) throws IOException {
    byte[] whole = text.replace('~', '\n').getBytes(StandardCharsets.UTF_8);
    Random random = new Random(1);
    int refused = 0;
    for (int attempt = 0; attempt < 600; attempt++) {
      byte[] damaged =
          Arrays.copyOf(whole, whole.length - random.nextInt(2) * random.nextInt(whole.length));
      for (int edits = 1 + random.nextInt(3); edits > 0; edits--) {
        damaged[random.nextInt(damaged.length)] =
            random.nextInt(4) == 0
                ? (byte) random.nextInt(256)
                : whole[random.nextInt(whole.length)];
      }
      try {
        new Folder(folder).with(name, damaged).read();
      } catch (BadInputException e) {
        assertThat(e).hasMessageContaining(name);
        refused++;
      }
    }
    assertThat(refused).isBetween(1, 599);
  }

  private static void assertRefused(Folder files, String message) {
    assertThatThrownBy(files::read)
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(message);
  }
}
