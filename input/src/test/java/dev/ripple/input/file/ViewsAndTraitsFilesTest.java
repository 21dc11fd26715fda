package dev.ripple.input.file;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ripple.pricing.Campaign;
import dev.ripple.pricing.Event;
import dev.ripple.pricing.Friendship;
import dev.ripple.pricing.Micros;
import dev.ripple.pricing.Traits;
import dev.ripple.pricing.View;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ViewsAndTraitsFilesTest {
  private static final Traits ANN =
      new Traits(Folder.NOW, "ann", Map.of("tier", "gold", "Spend", 1234.5), false);

  @TempDir private Path path;

  private List<Event> read(String name, String text) throws IOException {
    return new Folder(path).with(name, text.replace("/n", "\n")).read();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "traits.csv | customerId,tier,Spend,age/nann,gold,1234.5,",
        "traits.csv | ,Spend,Customer ID,tier/n0,\"$1,234.50\",ann, gold ",
        "traits.csv | Customer/n/ncustomer;tier;Spend/nann;gold;1.234,50",
        "traits.json | {\"customerId\":\"ann\",\"traits\":{\"tier\":\"gold\",\"Spend\":1234.5,\"age\":null}}",
        "traits.jsonl | {\"customerId\":\"ann\",\"traits\":{\"tier\":\"gold\",\"Spend\":\"1234.50\",\"age\":\"\"}}"
      })
  void traitsAreTheSameInEveryForm(String name, String text) throws IOException {
    assertThat(read(name, text)).containsExactly(ANN);
  }

  @Test
  void aColumnMayMixNumbersAndTextAndHaveAnyName() throws IOException {
    assertThat(
            read(
                "traits.csv",
                "customerId,traits,date,removed,time/na,5,x,,1/nb,many,,,1/nc,,,,1/nd,5,x,yes,1"))
        .containsExactly(
            new Traits(1000, "a", Map.of("traits", 5, "date", "x"), false),
            new Traits(1000, "b", Map.of("traits", "many"), false),
            new Traits(1000, "c", Map.of(), false),
            new Traits(1000, "d", Map.of(), true));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "traits.csv | customerId,age,age/na,1,2 | field age: given twice",
        "traits.csv | name,age/na,1 | need the columns customerId",
        "traits.csv | customerId,spend/na,\"1,234\" | line 2, field spend: \"1,234\" is ambiguous",
        "traits.json | {\"customerId\":\"a\",\"age\":1} | field traits: missing",
        "traits.json | {\"customerId\":\"a\",\"traits\":null} | field traits: empty",
        "traits.json | {\"customerId\":\"a\",\"traits\":\"old\"} | must be an object",
        "traits.json | {\"customerId\":\"a\",\"traits\":{\"x\":[1]}} | must be an object",
        "traits.json | {\"customerId\":\"a\",\"traits\":{\"x\":1,\"x\":2}} | each name once",
        "views.csv | productId,customerId/np,a | field price: missing",
        "views.csv | productId,customerId,price/np,a,-1 | price is -1",
        "page-views.csv | productId,customerId,price/np,a,1 | did you mean views.csv"
      })
  void whatIsWrongIsNamed(String name, String text, String cause) {
    assertThatThrownBy(() -> read(name, text))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(cause);
  }

  @Test
  void textAmongNumbersIsNoted() throws IOException {
    Folder folder =
        new Folder(path).with("traits.csv", "customerId,age,plan,spend\na,41,plus,1\nb,n/a,basic,");

    folder.read();

    assertThat(folder.notes)
        .singleElement()
        .asString()
        .contains("age has both numbers and text, such as \"n/a\"");
  }

  @Test
  void aLearningCampaignNeedsNoValuationsButItsIdsShouldMeet() {
    Event terms =
        Campaign.builder(1, "p", "USD", 1).listPriceMicros(Micros.ONE).learn(true).build();
    Event tie = new Friendship(1, "ann", "bob", 1, true, false);

    assertThat(Doubts.about(Scenario.of(List.of(terms, tie, ANN, new View(1, "p", "ann", 1, 0)))))
        .isEmpty();
    assertThat(Doubts.about(Scenario.of(List.of(terms, tie, ANN, new View(1, "p", "ANN", 1, 0)))))
        .hasSize(2)
        .allMatch(doubt -> doubt.endsWith("are the ids written alike?"));
  }

  @Test
  void viewsWithNoTimeStayApartAndOtherFilesAreOnlyNoted() throws IOException {
    Folder folder =
        new Folder(path)
            .with("views.csv", "product,customer,price,incentive\np,a,1,\np,a,1,2")
            .with("overview.csv", "x")
            .with("portraits.csv", "x");

    assertThat(folder.read())
        .containsExactly(
            new View(Folder.NOW - 1, "p", "a", Micros.ONE, 0),
            new View(Folder.NOW, "p", "a", Micros.ONE, 2 * Micros.ONE));
    assertThat(folder.notes).hasSize(2).allMatch(note -> note.contains("not read"));
  }
}
