package dev.ripple.input.value;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class CodesTest {
  @Test
  void aShortCodeIsToldFromAShopsCodesByItsChecksum() {
    assertThat(Codes.firstIn("SAVE20, HAPPYHAPPY77; kypreya3vxna")).isEqualTo("KYPREYA3VXNA");
    assertThat(Codes.firstIn("KYPREYA3VXNX")).isEmpty();
  }
}
