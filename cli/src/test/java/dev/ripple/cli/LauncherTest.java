package dev.ripple.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** When bin/ripple builds and what it runs, with scripts standing in for Maven and Java. */
@DisabledOnOs(OS.WINDOWS)
class LauncherTest {
  private static final FileTime LONG_AGO = FileTime.from(Instant.parse("2020-01-01T00:00:00Z"));
  private static final String BUILDS =
      "echo >>builds; echo lib/a.jar:lib/b.jar >cli/target/class-path";

  private record Outcome(int status, List<String> javaArguments, String errors) {}

  private Path directory;
  private Path root;
  private Path launcher;

  @BeforeEach
  void layOutACheckout(@TempDir Path temporary) throws IOException {
    directory = temporary.toRealPath();
    root = directory.resolve("my checkout");
    launcher = Files.createDirectories(root.resolve("bin")).resolve("ripple");
    Files.copy(Path.of("../bin/ripple"), launcher, StandardCopyOption.COPY_ATTRIBUTES);
    Files.createFile(root.resolve("pom.xml"));
    for (String module :
        List.of(
            "schemas", "pricing-core", "input", "streams-app", "simulator", "embedded", "cli")) {
      Files.createFile(
          Files.createDirectories(root.resolve(module + "/src/main")).resolve("A.java"));
      Files.createFile(root.resolve(module + "/pom.xml"));
    }
    script("tools/mvn", BUILDS);
    script("jdk/bin/java", "printf '%s\\n' \"$@\"");
    ageEverything();
  }

  @Test
  void buildsOnFirstUseOnlyAndPassesArgumentsAsTheyAre() throws Exception {
    String target = root + "/cli/target/";
    assertThat(run(launcher, "solve", "two words", "*", "").javaArguments)
        .endsWith(
            "-cp",
            target + "*:" + target + "lib/a.jar:" + target + "lib/b.jar",
            "dev.ripple.cli.Main",
            "solve",
            "two words",
            "*",
            "");
    assertThat(run(launcher).errors).isEmpty();
    assertThat(builds()).isOne();
  }

  @Test
  void buildsAgainWhenASourceIsChangedOrDeleted() throws Exception {
    run(launcher);
    ageEverything();
    Files.writeString(root.resolve("pricing-core/src/main/A.java"), "changed");
    run(launcher);
    assertThat(builds()).isEqualTo(2);
    ageEverything();
    Files.delete(root.resolve("schemas/src/main/A.java"));
    run(launcher);
    assertThat(builds()).isEqualTo(3);
  }

  @Test
  void commandsStartedTogetherBuildOnceEvenAfterABuildWasKilled() throws Exception {
    Process dead = new ProcessBuilder("true").start();
    dead.waitFor();
    Path lock = Files.createDirectories(root.resolve("cli/target")).resolve("build.lock");
    Files.createSymbolicLink(lock, Path.of(String.valueOf(dead.pid())));
    script("tools/mvn", "until [ -e ../go ]; do sleep 0.1; done; " + BUILDS);
    Process first = start(launcher);
    assertThat(first.errorReader(StandardCharsets.UTF_8).readLine()).startsWith("Building");
    Process second = start(launcher);
    assertThat(second.errorReader(StandardCharsets.UTF_8).readLine()).startsWith("Waiting");
    Files.createFile(directory.resolve("go"));
    assertThat(List.of(first.waitFor(), second.waitFor())).containsOnly(0);
    assertThat(builds()).isOne();
  }

  @Test
  void aFailedBuildIsShownAndRunsNothing() throws Exception {
    script("tools/mvn", "echo A.java is broken; exit 1");
    Outcome outcome = run(launcher);
    assertThat(outcome.status).isOne();
    assertThat(outcome.errors).contains("A.java is broken", "the build failed");
    assertThat(outcome.javaArguments).isEmpty();
  }

  @Test
  void aReleaseRunsItsJarsThroughAChainOfLinks() throws Exception {
    Files.delete(root.resolve("pom.xml"));
    Files.createDirectory(root.resolve("lib"));
    Files.createSymbolicLink(directory.resolve("tools/near"), Path.of("../my checkout/bin/ripple"));
    Path far = Files.createSymbolicLink(directory.resolve("far"), directory.resolve("tools/near"));
    assertThat(run(far).javaArguments).containsSequence("-cp", root + "/lib/*");
    assertThat(root.resolve("builds")).doesNotExist();
  }

  @Test
  void anOldJavaIsNamed() throws Exception {
    Files.writeString(directory.resolve("jdk/release"), "JAVA_VERSION=\"1.8.0_402\"\n");
    assertThat(run(launcher).errors).contains("needs Java 17", "is Java 8");
  }

  private void script(String name, String body) throws IOException {
    Path file = directory.resolve(name);
    Files.createDirectories(file.getParent());
    assertThat(Files.writeString(file, "#!/bin/sh\n" + body + "\n").toFile().setExecutable(true))
        .isTrue();
  }

  private void ageEverything() throws IOException {
    try (Stream<Path> files = Files.walk(root)) {
      for (Path file : files.toList()) {
        Files.setLastModifiedTime(file, LONG_AGO);
      }
    }
  }

  private int builds() throws IOException {
    return Files.readAllLines(root.resolve("builds")).size();
  }

  private Process start(Path program, String... arguments) throws IOException {
    ProcessBuilder builder = new ProcessBuilder(program.toString()).directory(directory.toFile());
    builder.command().addAll(List.of(arguments));
    builder.environment().keySet().removeIf(name -> name.startsWith("RIPPLE_"));
    builder.environment().put("JAVA_HOME", directory.resolve("jdk").toString());
    builder.environment().put("PATH", directory.resolve("tools") + ":" + System.getenv("PATH"));
    return builder.start();
  }

  private Outcome run(Path program, String... arguments) throws Exception {
    Process process = start(program, arguments);
    List<String> javaArguments = process.inputReader(StandardCharsets.UTF_8).lines().toList();
    String errors = new String(process.getErrorStream().readAllBytes(), StandardCharsets.UTF_8);
    return new Outcome(process.waitFor(), javaArguments, errors);
  }
}
