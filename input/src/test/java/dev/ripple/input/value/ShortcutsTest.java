package dev.ripple.input.value;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Instant;
import java.util.Random;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

/** The quick ways to read the usual forms give what the general ways give. */
class ShortcutsTest {
  private final Random random = new Random(1);

  @Test
  void forNumbers() {
    for (int round = 0; round < 30_000; round++) {
      String text =
          random
              .ints(random.nextInt(9), 0, 9)
              .mapToObj(at -> "" + "001779..-".charAt(at))
              .collect(Collectors.joining());
      boolean money = random.nextBoolean();

      assertThat(Numeral.read(text, money)).as(text).isEqualTo(Numeral.ofAnyForm(text, money));
    }
  }

  @Test
  void forTimes() {
    for (int round = 0; round < 5_000; round++) {
      long millis = random.nextLong(-1L << 42, 1L << 44) / 500 * 500;
      String text = Instant.ofEpochMilli(millis).toString();

      assertThat(new Times().millis(text))
          .isEqualTo(millis)
          .isEqualTo(new Times().millis(text.replace("Z", "+00:00")));
    }
    assertThatThrownBy(() -> new Times().millis("2026-02-30T00:00:00Z"))
        .hasMessageContaining("is not a real time");
  }
}
