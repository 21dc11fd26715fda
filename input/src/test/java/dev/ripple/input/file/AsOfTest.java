package dev.ripple.input.file;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ripple.pricing.Event;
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
}
