package dev.ripple.input.file;

import static dev.ripple.input.file.Folder.at;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import dev.ripple.input.value.DateOrder;
import dev.ripple.input.value.TimeStyle;
import dev.ripple.pricing.Event;
import dev.ripple.pricing.Purchase;
import dev.ripple.pricing.kind.Kind;
import dev.ripple.pricing.kind.Kinds;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.time.ZoneId;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Tables that other programs wrote, read with flags. */
class OtherTablesTest {
  private static final String REFERRALS =
      "Advocate Email,Friend Email,Tier,Source\nIda@shop.test,jo@shop.test,gold,web\nida@shop.test,,gold,web\n";
  private static final String DATED = "product,customer,rating,time\np,a,5,%s\n";

  @TempDir Path folder;

  @Test
  void readsAReferralTableAndLeavesTheFolderAlone() throws IOException {
    Folder files =
        new Folder(folder)
            .with("shop/friendships.csv", "from,to\na,b\n")
            .with("referrals.csv", REFERRALS)
            .column("from", "advocate email")
            .column("to", "Friend Email")
            .set("strength", "0.5");

    assertThat(files.read(Kinds.FRIENDSHIPS, false, "shop", "referrals.csv"))
        .extracting("from", "to", "strengthMicros")
        .containsExactly(
            tuple("a", "b", 1_000_000L), tuple("ida@shop.test", "jo@shop.test", 500_000L));
    assertThat(files.told())
        .contains("ignored Tier", "skipped 1 row(s) with no customer", "--set strength=0.5");
  }

  @Test
  void aSetValueNeverReplacesAColumn() throws IOException {
    Folder files =
        new Folder(folder)
            .with("valuations.csv", "product,customer,valuation\nbulb,a,3\n")
            .with("reviews.csv", "Spring survey\ncustomer,stars\na,4\n")
            .set("product", "lamp");

    assertThat(files.read()).extracting(Event::productId).containsExactly("bulb", "lamp");
  }

  @Test
  void flagsMaySwapColumnsOrUseOneTwice() throws IOException {
    Folder ties =
        new Folder(folder)
            .with("friendships.csv", "from,to\na,b\n")
            .column("from", "to")
            .column("to", "from");
    assertThat(ties.read()).extracting("from", "to").containsExactly(tuple("b", "a"));

    Folder owners =
        new Folder(folder)
            .with("purchases.csv", "product,Who,\np,a,\n")
            .column("customerId", "Who")
            .column("orderId", "Who");
    assertThat(owners.read("purchases.csv", null, false))
        .extracting("customerId", "orderId")
        .containsExactly(tuple("a", "a"));
  }

  @Test
  void theSuggestedFlagsReadAnotherOrderExport() throws IOException {
    Folder files =
        new Folder(folder)
            .with(
                "woo.csv",
                """
                order_number,status,billing_email,item_sku
                #1,completed,Ida@shop.test,lamp
                #2,refunded,jo@shop.test,lamp
                #3,failed,kit@shop.test,lamp
                """);

    assertThatThrownBy(() -> files.read("woo.csv", null, false))
        .hasMessageEndingWith(
            "perhaps --kind purchases --column productId=item_sku --column customerId=billing_email --column orderId=order_number --column refunded=status");
    files
        .column("productId", "item_sku")
        .column("customerId", "billing_email")
        .column("orderId", "order_number")
        .column("refunded", "status");
    assertThat(files.read("woo.csv", Kinds.PURCHASES, false))
        .extracting("orderId", "customerId", "refunded")
        .containsExactly(tuple("#1", "ida@shop.test", false), tuple("#2", "jo@shop.test", true));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          FRIENDSHIPS | Referrer Email,Friend Email~a@x.test,b@x.test | --column from='Referrer Email' --column to='Friend Email'
          FRIENDSHIPS | Referrer,Invitee,Reward~a,b,5                 | --column from=Referrer --column to=Invitee
          FRIENDSHIPS | Wer,Wen~a@x.test,b@x.test                     | --column from=HEADER --column to=HEADER
          REVIEWS     | E-mail,Stars~a@x.test,5                       | --set productId=VALUE --column customerId=E-mail
          REVIEWS     | product,customer,rating,date~p,a,5,3/4/26~p,b,5,25/4/26 | fit only --date-order dmy
          REVIEWS     | product,customer,rating,date~p,a,5,3/4/26     | add --date-order dmy or --date-order mdy
          """)
  void refusalsSuggestFlags(String label, String text, String advice) throws IOException {
    Kind kind = label == null ? null : Kinds.named(label).orElseThrow();
    Folder files = new Folder(folder).with("table.csv", text.replace('~', '\n'));

    assertThatThrownBy(() -> files.read("table.csv", kind, false))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(advice);
  }

  @ParameterizedTest
  @CsvSource({
    "valuation,Worth (cents),its unit is not converted",
    "spread,Nowhere,--column spread=Nowhere: no table",
    "custmerId,customer,did you mean customerId?"
  })
  void refusesAFlagThatWouldMisreadOrDoNothing(String field, String header, String message)
      throws IOException {
    Folder files =
        new Folder(folder)
            .with("valuations.csv", "product,customer,valuation,Worth (cents)\np,a,1,100\n")
            .column(field, header);

    assertThatThrownBy(files::read)
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(message);
  }

  @ParameterizedTest
  @CsvSource({
    "DMY,,03/04/2026,2026-04-03T00:00:00Z",
    "MDY,,03/04/2026,2026-03-04T00:00:00Z",
    "DMY,,3.4.26 17:05,2026-04-03T17:05:00Z",
    "MDY,,3/4/2026 12:05 AM,2026-03-04T00:05:00Z",
    "MDY,America/New_York,4/3/2026 1:05:09 pm,2026-04-03T17:05:09Z",
    "DMY,Asia/Tokyo,2026-03-04 09:00,2026-03-04T00:00:00Z",
    "DMY,Asia/Tokyo,2026-03-04 09:00 UTC,2026-03-04T09:00:00Z"
  })
  void readsDatesInTheGivenOrderAndZone(DateOrder order, ZoneId zone, String written, String meant)
      throws IOException {
    Folder files = new Folder(folder).with("reviews.csv", DATED.formatted(written));
    files.times = new TimeStyle(order, zone);

    assertThat(files.read()).extracting(Event::time).containsExactly(at(meant));
  }

  @Test
  void refusesADateThatContradictsTheOrder() throws IOException {
    Folder files = new Folder(folder).with("reviews.csv", DATED.formatted("25/03/2026"));
    files.times = new TimeStyle(DateOrder.MDY, null);

    assertThatThrownBy(files::read)
        .hasMessageContaining("line 2, field time: \"25/03/2026\" is not a real time");
  }

  @Test
  void aCodePageAppliesOnlyToFilesThatAreNotUnicode() throws IOException {
    Charset cyrillic = Charset.forName("windows-1251");
    Folder files =
        new Folder(folder)
            .with("reviews.csv", "product,customer,rating\np,Дарья,5\n".getBytes(cyrillic))
            .with("valuations.csv", "product,customer,valuation\np,Дарья,5\n");

    assertThatThrownBy(files::read).hasMessageContaining("--encoding");
    files.encoding = cyrillic;
    assertThat(files.read()).extracting("customerId").containsExactly("Дарья", "Дарья");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          traits.csv     | customer,plan,spend~a,plus,10.5~b,basic,2~Total,,12.50
          valuations.csv | product,customer,valuation~p,a,1~p,b,2~Grand total,,3
          """)
  void skipsARowOfTotals(String name, String text) throws IOException {
    Folder files = new Folder(folder).with(name, text.replace('~', '\n'));

    assertThat(files.read()).extracting("customerId").containsExactly("a", "b");
    assertThat(files.told()).contains("skipped line 4, which holds the totals");
  }

  @Test
  void keepsACustomerCalledTotalAndSaysSo() throws IOException {
    Folder files = new Folder(folder).with("traits.csv", "customer,spend\na,10\nb,2\nTotal,7\n");

    assertThat(files.read()).extracting("customerId").containsExactly("a", "b", "Total");
    assertThat(files.told()).contains("line 4, field customerId: \"Total\" is read as an id");
  }

  @Test
  void dropsOtherDiscountCodesFromAChosenColumn() throws IOException {
    Folder files =
        new Folder(folder)
            .with("purchases.csv", "product,customer,order,Promo\np,a,1,WINTER26\n")
            .column("couponCode", "Promo");

    assertThat(files.read())
        .containsExactly(new Purchase(Folder.NOW, "p", "a", "1", null, 0, null, false));
    assertThat(files.told()).contains("1 discount code(s) that are not Ripple's");
  }
}
