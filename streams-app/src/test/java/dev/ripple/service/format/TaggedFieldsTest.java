package dev.ripple.service.format;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ripple.pricing.Valuation;
import dev.ripple.service.ServiceException;
import java.util.HexFormat;
import org.junit.jupiter.api.Test;

class TaggedFieldsTest {
  private static final HexFormat HEX = HexFormat.of();
  private static final Valuation SPREAD = new Valuation(1, "p", "c", 2, null, null, false, 3L);

  /** Version, time, V, "p", "c", 2, three unset fields; then one added field: tag 7, set, 3. */
  private static final String STORED =
      "03" + "02" + "56" + "0270" + "0263" + "04" + "000000" + "02" + "0e" + "01" + "06";

  @Test
  void anAddedFieldFollowsTheOriginalOnesUnderItsTag() {
    assertThat(HEX.formatHex(FactFormat.value(SPREAD))).isEqualTo(STORED);
    assertThat(FactFormat.read(HEX.parseHex(STORED))).isEqualTo(SPREAD);
  }

  @Test
  void aFieldOrKindOfALaterReleaseIsNamedAndNotSkipped() {
    assertThatThrownBy(() -> FactFormat.read(HEX.parseHex(STORED.replace("0e", "7e"))))
        .isInstanceOf(ServiceException.class)
        .hasMessageContaining("a field of valuations with the tag 63");
    assertThatThrownBy(() -> FactFormat.read(HEX.parseHex(STORED.replace("56", "5a"))))
        .isInstanceOf(ServiceException.class)
        .hasMessageContaining("a kind of fact with the tag 90");
  }
}
