package dev.ripple.input.file;

import static dev.ripple.input.file.Folder.at;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import dev.ripple.pricing.Campaign;
import dev.ripple.pricing.Event;
import dev.ripple.pricing.Pricer;
import dev.ripple.pricing.Review;
import dev.ripple.pricing.Traits;
import dev.ripple.pricing.kind.Kinds;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Rows that were deleted or edited where they came from. */
class ChangedRowsTest {
  private static final long POSTED = at("2026-03-01T00:00:00Z");
  private static final String JUDGE_ME = "rating,review_date,reviewer_email,product_handle";

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"__deleted", "_fivetran_deleted", "_FIVETRAN_DELETED"})
  void aMarkerRemovesTheFactOfEachKind(String marker) throws IOException {
    Folder files =
        new Folder(folder)
            .with("campaigns.csv", "product,currency,cost," + marker + "\np,USD,1,true\n")
            .with(
                "purchases.csv", "product,customer,order," + marker + "\np,a,1,FALSE\np,b,2,TRUE\n")
            .with("reviews.json", "{\"product\":\"p\",\"customer\":\"a\",\"" + marker + "\":true}")
            .with("traits.csv", "customer,plan,_fivetran_synced," + marker + "\na,x,1,\nb,y,1,1\n");

    List<Event> events = files.read();

    assertThat(events)
        .map(event -> Kinds.of(event).isRemoval(event))
        .containsExactly(true, false, true, true, false, true);
    assertThat(((Traits) events.get(4)).traits()).isEqualTo(Map.of("plan", "x"));
    assertThat(files.told()).doesNotContain(marker);
  }

  @Test
  void aMarkerCountsInAnExportAndInATableReadWithFlags() throws IOException {
    Folder files =
        new Folder(folder)
            .with(
                "shop.csv",
                """
                name,email,financial_status,created_at,lineitem_sku,_fivetran_deleted
                #1,a@shop.test,paid,2026-03-01,p,false
                #2,b@shop.test,paid,2026-03-01,p,true
                """)
            .with("own.csv", "product,Buyer,order,__deleted\np,c,3,true\n");

    assertThat(files.read(null, false, "shop.csv"))
        .extracting("refunded")
        .containsExactly(false, true);
    assertThat(files.column("customerId", "Buyer").read(Kinds.PURCHASES, false, "own.csv"))
        .extracting("refunded")
        .containsExactly(true);
  }

  @Test
  void aDeletedCustomerIsNeitherErasedNorOptedIn() throws IOException {
    Folder files =
        new Folder(folder)
            .with("customers.csv", "customer,optedOut,__deleted\na,false,true\nb,true,true\n");

    assertThat(files.read())
        .extracting("customerId", "optedOut", "erased")
        .containsExactly(tuple("b", true, false));
    assertThat(files.notes).singleElement().asString().contains("1 deleted row", "erased: true");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      customers.csv  | customer,deleted_at~a,1970-01-01 00:00:01       | field deleted_at: looks like a deletion
      customers.csv  | customer,removed~a,true                         | field removed: looks like a deletion
      customers.csv  | customer,forgotten~a,yes                        | field forgotten: is not read, but seems to be meant for erased
      customers.csv  | customer,Opt-out date~a,2026-03-01              | field Opt-out date: is not read, but seems to be meant for optedOut
      traits.csv     | customer,plan,Is Deleted~a,x,no                 | field Is Deleted: looks like a deletion
      traits.csv     | customer,plan,optedOut~a,x,no~b,y,yes           | line 3, field optedOut: as a trait this would do nothing
      purchases.csv  | product,customer,order,Cancelled at~p,a,1,~p,a,2,2026-03-01 | line 3, field Cancelled at: is not read
      purchases.csv  | product,customer,order,paid_cents~p,a,1,1999    | field paid_cents: is not read
      purchases.csv  | product,customer,order,op~p,a,1,c~p,a,1,D       | line 3, field op: "D"
      purchases.csv  | product,customer,order,__deleted~p,0,1,true     | field customerId: "0" is a placeholder
      purchases.csv  | product,customer,order,__deleted~p,a,1,perhaps  | field __deleted: "perhaps" is neither
      all.csv        | rating,review_date,reviewer_email,product_handle,deleted~5,2026-03-01,a@b.test,p,true | field deleted: looks like a deletion
      """)
  void whatMayMeanThatARowIsNotInForceIsRefusedByName(String name, String text, String message)
      throws IOException {
    assertThatThrownBy(new Folder(folder).with(name, text.replace('~', '\n'))::read)
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(message);
  }

  @Test
  void aFlagSaysThatAnotherColumnMarksDeletions() throws IOException {
    Folder files =
        new Folder(folder)
            .with("friendships.csv", "from,to,is_deleted\na,b,1\na,c,0\n")
            .column("removed", "is_deleted");

    assertThat(files.read()).extracting("removed").containsExactly(true, false);
  }

  @Test
  void aRowThatIsCreatedAgainAfterItsDeletionStands() throws IOException {
    Folder files =
        new Folder(folder)
            .with(
                "friendships.csv",
                """
                id,from,to,time,__deleted,__source_ts_ms
                1,a,b,2026-03-01,true,1772620200000
                2,a,b,2026-03-01,false,1772620200000
                3,a,c,2026-03-01,true,1772620200000
                """);

    assertThat(files.read())
        .extracting("to", "removed", "time")
        .containsExactly(tuple("b", false, POSTED), tuple("c", true, 1_772_620_200_000L));
  }

  @Test
  void ofTwoRowsOfOneKeyAndTimeTheOneUpdatedLaterStands() throws IOException {
    Folder files =
        new Folder(folder)
            .with(
                "valuations.csv",
                """
                product,customer,valuation,time,updated_at
                p,a,20,2026-03-01,2026-03-09
                p,a,50,2026-03-01,2026-03-02
                """);

    assertThat(files.read())
        .extracting("valuationMicros", "time")
        .containsExactly(tuple(20_000_000L, POSTED));
  }

  @ParameterizedTest
  @CsvSource({"5, 1", "1, 5"})
  void theLaterEditOfAReviewStandsInAnyOrderAndKeepsItsDate(int before, int after)
      throws IOException {
    String export = JUDGE_ME + ",updated_at\n%d,2026-03-01,a@b.test,p,%s\n";
    Folder files =
        new Folder(folder)
            .with("old.csv", export.formatted(before, "2026-03-01"))
            .with("new.csv", export.formatted(after, "2026-04-20"));

    assertThat(
            List.of(standing(files, "old.csv", "new.csv"), standing(files, "new.csv", "old.csv")))
        .containsOnly(
            new Review(
                POSTED, "p", "a@b.test", after * 1_000_000L, false, at("2026-04-20T00:00:00Z")));
    assertThat(files.told()).doesNotContain("two ratings");
  }

  @Test
  void withNoTimeOfTheEditTheLowerRatingStandsWithANote() throws IOException {
    Folder files =
        new Folder(folder)
            .with("old.csv", JUDGE_ME + "\n5,2026-03-01,a@b.test,p\n")
            .with("new.csv", JUDGE_ME + "\n1,2026-03-01,a@b.test,p\n");

    assertThat(
            List.of(standing(files, "old.csv", "new.csv"), standing(files, "new.csv", "old.csv")))
        .containsOnly(new Review(POSTED, "p", "a@b.test", 1_000_000, false, null));
    assertThat(files.told()).contains("1 review(s) have two ratings", "a@b.test");
  }

  @Test
  void aReviewThatWasHiddenAndThenPublishedAgainStands() throws IOException {
    String export = JUDGE_ME + ",curated,updated_at\n4,2026-03-01,a@b.test,p,%s\n";
    Folder files =
        new Folder(folder)
            .with("old.csv", export.formatted("spam,2026-03-02"))
            .with("new.csv", export.formatted("ok,2026-03-03"));

    assertThat(standing(files, "new.csv", "old.csv").ratingMicros()).isEqualTo(4_000_000);
  }

  private static Review standing(Folder files, String... names) {
    Pricer pricer = new Pricer();
    pricer.apply(Campaign.builder(0, "p", "USD", 0).build());
    files.read(null, false, names).forEach(pricer::apply);
    return pricer.facts().review("p", "a@b.test").orElseThrow();
  }
}
