package dev.ripple.service.http;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class HttpSettingsTest {
  @Test
  void theDefaultIsLoopback() {
    HttpSettings settings = HttpSettings.from(Map.of());
    assertThat(settings.host + ":" + settings.port).isEqualTo("127.0.0.1:8080");
  }

  @ParameterizedTest
  @ValueSource(strings = {"0.0.0.0", "::", "192.0.2.1"})
  void anyOtherAddressNeedsAToken(String host) {
    assertThatThrownBy(() -> HttpSettings.from(Map.of("http.host", host, "http.token", " ")))
        .hasMessageContaining("http.token is not set");
    assertThat(
            HttpSettings.from(
                    Map.of("http.host", host, "http.token", "t", "http.advertised.host", "fd00::7"))
                .advertisedHost)
        .isEqualTo("[fd00::7]");
  }

  @ParameterizedTest
  @CsvSource({
    "http.port, 65536",
    "http.port, eighty",
    "http.host, ''",
    "http.advertised.host, ripple:8080",
    "http.allowed.hosts, https://ripple.example"
  })
  void aBadSettingIsNamed(String name, String value) {
    assertThatThrownBy(() -> HttpSettings.from(Map.of(name, value)))
        .hasMessageContainingAll(name, value);
  }

  @Test
  void aBadTokenIsRefusedWithoutBeingShown() {
    assertThatThrownBy(() -> HttpSettings.from(Map.of("http.token", "two words")))
        .hasMessageContaining("http.token")
        .hasMessageNotContaining("two words");
  }

  @ParameterizedTest
  @CsvSource({"127.0.0.1, '', true", "0.0.0.0, '', false", "0.0.0.0, ripple, true"})
  void theHostIsCheckedWhereverItsNamesAreKnown(String host, String allowed, boolean checked) {
    Map<String, String> settings =
        Map.of(
            "http.host",
            host,
            "http.token",
            "t",
            "http.allowed.hosts",
            allowed,
            "http.advertised.host",
            "here");
    assertThat(HttpSettings.from(settings).checksHost).isEqualTo(checked);
  }
}
