package dev.ripple.input.file;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ripple.pricing.Event;
import dev.ripple.pricing.Review;
import dev.ripple.pricing.Valuation;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class AsOfTest {
  private static final long DAY = Duration.ofDays(1).toMillis();

  @TempDir private Path path;
  private final List<String> notes = new ArrayList<>();

  private List<Long> timesRead(long asOf, String... times) throws IOException {
    String rows =
        Stream.of(times).map(time -> "p,c,1," + time + "\n").collect(Collectors.joining());
    Files.writeString(path.resolve("views.csv"), "productId,customerId,price,time\n" + rows);
    return new ScenarioReader(null, false, notes::add)
        .read(List.of(path), Folder.NOW, asOf).events().stream().map(Event::time).toList();
  }

  @Test
  void laterEventsAreLeftOutAndThoseWithNoTimeStay() throws IOException {
    long asOf = Folder.NOW - 100 * DAY;

    assertThat(timesRead(asOf, "" + (asOf - 5), "" + asOf, "" + (asOf + 1), "2099-01-01", ""))
        .containsExactly(asOf - 5, asOf, asOf);
    assertThat(notes).singleElement().asString().contains("left out 2 event(s)");
  }

  @Test
  void aTimeAheadAdmitsEventsUpToItButDatesNoRowAhead() throws IOException {
    long asOf = Folder.NOW + 100 * DAY;

    assertThat(timesRead(asOf, "" + asOf, "")).containsExactly(asOf, Folder.NOW);
  }

  @Test
  void aBadRowIsStillRefused() {
    assertThatThrownBy(() -> timesRead(0, "soon")).hasMessageContaining("line 2, field time");
  }

  @Test
  void aLaterEditOfAReviewIsHidden() throws IOException {
    for (String column : List.of("editedAt", "updated_at")) {
      Folder files =
          new Folder(path)
              .with(
                  "reviews.csv",
                  """
                  productId,customerId,rating,time,%s
                  p,ann,1,2026-03-01,2026-03-09
                  p,ann,5,2026-03-01,2026-03-01
                  p,bob,2,2026-03-01,2026-03-09
                  """
                      .formatted(column));
      long posted = Folder.at("2026-03-01T00:00:00Z");
      files.asOf = posted + DAY;

      assertThat(files.read())
          .containsExactly(new Review(posted, "p", "ann", 5_000_000, false, posted));
    }
  }

  @Test
  void aRowThatWasReplacedLaterStillStands() throws IOException {
    Folder files =
        new Folder(path)
            .with(
                "valuations.csv",
                """
                productId,customerId,valuation,time,__op,__source_ts_ms
                p,ann,10,2026-03-01,c,2026-03-01
                p,ann,20,2026-03-01,u,2026-03-09
                """);
    files.asOf = Folder.at("2026-03-02T00:00:00Z");

    assertThat(files.read())
        .map(one -> ((Valuation) one).valuationMicros())
        .containsExactly(10_000_000L);
  }
}
