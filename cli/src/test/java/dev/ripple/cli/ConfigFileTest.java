package dev.ripple.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.ripple.input.file.BadInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ConfigFileTest {
  @TempDir private Path directory;

  @Test
  void readsAFileAsAnEditorOnWindowsSavesIt() throws IOException {
    assertThat(
            read(
                "\uFEFFshards = 8 \r\n# a comment\r\nbasic.auth.user.info=zoë:p:a@ss\r\nhttp.token=\r\n"))
        .isEqualTo(Map.of("shards", "8", "basic.auth.user.info", "zoë:p:a@ss", "http.token", ""));
  }

  @Test
  void putsInEnvironmentVariablesAsTheyAreAndLeavesKafkasOwnPlaceholders() throws IOException {
    assertThat(read("a.b=ann:${env:SECRET}\nc.d=${file:/run/secrets:key}"))
        .isEqualTo(Map.of("a.b", "ann:$1\\${env:SECRET}", "c.d", "${file:/run/secrets:key}"));
  }

  @Test
  void namesAMissingVariable() {
    assertThatThrownBy(() -> read("http.token=${env:TOKEN}"))
        .isInstanceOf(BadInputException.class)
        .hasMessageEndingWith("http.token needs the environment variable TOKEN");
  }

  @ParameterizedTest
  @ValueSource(strings = {"http.token", "coupon.secret"})
  void anEmptyVariableDoesNotTurnASafeguardOff(String name) {
    assertThatThrownBy(() -> read(name + "=${env:EMPTY}"))
        .hasMessageEndingWith(name + " needs the environment variable EMPTY");
  }

  @ParameterizedTest
  @ValueSource(strings = {"hunter2", "hunter2=", "hunter2=="})
  void aSecretThatSlippedOntoALineOfItsOwnIsNotQuoted(String line) {
    assertThatThrownBy(() -> read("http.token=\n" + line))
        .hasMessageContaining("not of the form name=value")
        .hasMessageNotContaining("hunter2");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"${TOKEN}", "$TOKEN", "${file:/run/secrets:token}", "${env:TOKEN:-local}"})
  void aPlaceholderIsNotTakenForAToken(String value) {
    assertThatThrownBy(() -> read("http.token=" + value)).hasMessageContaining("${env:NAME}");
  }

  @Test
  void explainsABackslashThatIsNoEscape() {
    assertThatThrownBy(() -> read("state.dir=C:\\users")).hasMessageContaining("backslash");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"password=my hunter2;", "password=\"my\"hunter2\";", "password=\"hunter2\""})
  void aBrokenLoginIsRefusedWithoutItsPassword(String ending) {
    var settings = Map.of("sasl.jaas.config", "a.Module required username=\"ann\" " + ending);
    assertThatThrownBy(() -> ConfigFile.check(settings, null))
        .hasMessageStartingWith("sasl.jaas.config must")
        .hasMessageNotContaining("hunter2")
        .hasNoCause();
  }

  @Test
  void theManualsExampleAndEverySettingInItsTablesAreKnown() throws IOException {
    String manual = Files.readString(Path.of("../docs/configuration.md"));
    Path example =
        Files.writeString(directory.resolve("example"), manual.split("```(properties)?", -1)[1]);
    var secrets = Map.of("KAFKA_PASSWORD", "a", "REGISTRY_PASSWORD", "b");
    assertThat(ConfigFile.check(ConfigFile.read(example, secrets), example).shards()).isEqualTo(8);

    List<String> names =
        Pattern.compile("(?m)^\\| `([a-z]+(\\.[a-z]+)+)`")
            .matcher(manual)
            .results()
            .map(row -> row.group(1))
            .toList();
    assertThat(names)
        .hasSizeGreaterThan(30)
        .allSatisfy(
            name ->
                assertThat(
                        String.valueOf(
                            catchThrowable(() -> ConfigFile.check(Map.of(name, "1"), null))))
                    .doesNotContain("is not a setting"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"operations.md", "webhooks.md"})
  void theOtherPagesExamplesAreAccepted(String page) throws IOException {
    String text = Files.readString(Path.of("../docs", page)).split("```(properties)?", -1)[1];
    Path example = Files.writeString(directory.resolve("example"), text);
    var secrets =
        Map.of("RIPPLE_HTTP_TOKEN", "a", "SHOP_WEBHOOK_SECRET", "whsec_" + "hush".repeat(8));
    Map<String, String> settings = ConfigFile.read(example, secrets);
    assertThat(settings).hasSizeGreaterThan(1);

    settings.put("http.advertised.host", "here");
    assertThat(catchThrowable(() -> ConfigFile.check(settings, example))).isNull();
  }

  private Map<String, String> read(String text) throws IOException {
    Path file = Files.writeString(directory.resolve("ripple.properties"), text);
    return ConfigFile.read(file, Map.of("EMPTY", "", "SECRET", "$1\\${env:SECRET}"));
  }
}
