package dev.ripple.cli;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What the manual shows is what happens. */
class ManualTest {
  private static final Path ROOT = Path.of("..");

  private static List<String> codeBlocks(String page, String language) throws IOException {
    return Pattern.compile("(?ms)^```" + language + "\n(.*?)^```")
        .matcher(Files.readString(ROOT.resolve("docs").resolve(page)))
        .results()
        .map(block -> block.group(1))
        .toList();
  }

  /** Those that need a running service are run by .ci/checks/example.sh. */
  @ParameterizedTest
  @ValueSource(strings = {"tutorial.md", "valuations.md"})
  void aTutorialsCommandsPrintWhatItShows(String page) throws IOException {
    assertThat(codeBlocks(page, "console"))
        .isNotEmpty()
        .allSatisfy(
            block -> {
              String[] commandAndOutput = block.split("\n", 2);
              String[] commandAndLines = commandAndOutput[0].split(" \\| head -", 2);
              long lines =
                  commandAndLines.length == 1 ? Long.MAX_VALUE : Long.parseLong(commandAndLines[1]);
              String command =
                  commandAndLines[0]
                      .replace("$ bin/ripple ", "")
                      .replace("examples/", "../examples/");
              // On a terminal the default is a table, and in a pipe it is not.
              String format = commandAndLines.length == 1 ? " --format table" : "";
              Invocation run = Invocation.of((Object[]) (command + format).split(" ", 0));
              String out =
                  run.out().lines().limit(lines).map(line -> line + "\n").collect(joining());
              assertThat(run.err().replace("../examples/", "examples/") + out)
                  .isEqualTo(commandAndOutput[1]);
            });
  }

  @Test
  void theTutorialsFilesAreThoseOfTheSampleShops() throws IOException {
    StringBuilder files = new StringBuilder();
    for (String name :
        List.of("campaigns", "friendships", "traits", "traffic/orders_export", "traffic/views")) {
      Files.readAllLines(ROOT.resolve("examples/learning/" + name + ".csv")).stream()
          .limit(3)
          .forEach(line -> files.append(line).append('\n'));
    }
    for (String name :
        List.of("campaigns", "friendships", "valuations", "simultaneous/campaigns")) {
      String file = Files.readString(ROOT.resolve("examples/shop/" + name + ".csv"));
      files.append(file.replaceAll("(?m)^#.*\\R", ""));
    }

    assertThat(files.toString())
        .isEqualToNormalizingNewlines(
            String.join("", codeBlocks("tutorial.md", "csv"))
                + String.join("", codeBlocks("valuations.md", "csv")))
        .contains("kettle");
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1})
  void aLibraryExampleCompilesAndPrintsWhatItShows(int example, @TempDir Path folder)
      throws Exception {
    String source = codeBlocks("library.md", "java").get(example);
    Matcher name = Pattern.compile("public class (\\w+)").matcher(source);
    assertThat(name.find()).isTrue();
    Path file = Files.writeString(folder.resolve(name.group(1) + ".java"), source);
    Path errors = folder.resolve("errors");
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();

    Process run =
        new ProcessBuilder(java, "-cp", System.getProperty("java.class.path"), file.toString())
            .redirectError(errors.toFile())
            .start();
    String printed = new String(run.getInputStream().readAllBytes(), StandardCharsets.UTF_8);

    assertThat(run.waitFor()).as(Files.readString(errors)).isZero();
    assertThat(printed).isEqualToNormalizingNewlines(codeBlocks("library.md", "text").get(example));
  }
}
