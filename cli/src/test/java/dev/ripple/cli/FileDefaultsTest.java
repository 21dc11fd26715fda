package dev.ripple.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What a file's name, columns or encoding must never do to a price. The data is made up. */
class FileDefaultsTest {
  @TempDir Path shop;

  @BeforeEach
  void writeCampaign() throws IOException {
    write("campaigns.csv", "productId,currency,cost,listPrice\nlamp,USD,10,40\n");
  }

  @Test
  void kindOutranksTheNameOfACrmFile() throws IOException {
    write("customers.csv", "customerId,optedOut,time\nann@example.com,true,2026-03-01\n");
    write("valuations.csv", "product,customer,valuation\nlamp,ann@example.com,20\nlamp,bob,25\n");
    Path crm =
        write("crm/customers_export.csv", "Customer ID,Email,Tags\n'7001,ann@example.com,vip\n");

    Invocation solve =
        Invocation.of(
            "solve", shop, crm, "--kind=traits", "--column=customerId=Email", "--format=json");

    assertThat(prices(solve)).containsExactly("ann@example.com 40.0", "bob 25.0");
    assertThat(solve.err()).contains("--kind traits outranks").doesNotContain("ignored");
  }

  @Test
  void kindNeverTurnsOptOutsIntoSomethingElseUnnoticed() throws IOException {
    Path choices = write("crm/customers.csv", "customerId,optedOut\nann,true\n");

    Invocation.of("solve", shop, choices, "--kind=traits").assertRefused("field optedOut");
    Invocation.of("solve", shop, choices, "--kind=friendships").assertRefused("from and to");
    Invocation.of("solve", shop, choices.getParent(), "--kind=traits")
        .assertRefused("--kind traits", "name the file itself");
  }

  @Test
  void aRowThatAWarehouseMarksAsDeletedIsNoSale() throws IOException {
    write(
        "purchases.csv",
        """
        product_id,customer_id,order_id,paid,time,_fivetran_deleted
        lamp,ann,1,30,2026-03-01T10:00:00Z,FALSE
        lamp,bob,2,25,2026-03-01T11:00:00Z,TRUE
        """);
    write("valuations.csv", "product,customer,valuation\nlamp,ann,20\nlamp,bob,25\n");

    assertThat(prices(Invocation.of("solve", shop, "--format=json"))).containsExactly("bob 25.0");
  }

  @Test
  void noCodePageIsGuessedSoAnErasureFindsItsCustomer() throws IOException {
    write("customers.csv", "customerId,erased,time\nŁukasz,true,2026-03-02\n");
    Files.writeString(
        shop.resolve("valuations.csv"),
        "product,customer,valuation,time\nlamp,bob,25,2026-03-01\nlamp,Łukasz,20,2026-03-01\n",
        Charset.forName("windows-1250"));

    Invocation.of("solve", shop).assertRefused("valuations.csv: line 3", "--encoding");
    assertThat(prices(Invocation.of("solve", shop, "--encoding=windows-1250", "--format=json")))
        .containsExactly("bob 25.0");
  }

  private Path write(String name, String text) throws IOException {
    Files.createDirectories(shop.resolve(name).getParent());
    return Files.writeString(shop.resolve(name), text);
  }

  private static List<String> prices(Invocation solve) throws IOException {
    return solve.jsonLines().stream()
        .map(offer -> offer.get("customerId").asText() + " " + offer.get("price").doubleValue())
        .toList();
  }
}
