package dev.ripple.integration.harness;

import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Stream;

/** Runs {@code bin/ripple} with the built jars, on a JVM that starts quickly. */
final class Launcher {
  private static final Path SCRIPT = Path.of("../bin/ripple").toAbsolutePath().normalize();
  private static final String JAVA_OPTIONS = "RIPPLE_JAVA_OPTS";

  /** These processes are short-lived and share the cores with a broker. */
  private static final String LIGHT_JVM =
      "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC -Xlog:cds=off -Xlog:cds+dynamic=off";

  private static Path classArchive;

  private Launcher() {}

  static ProcessBuilder command(Map<String, String> environment, Object... arguments) {
    ProcessBuilder builder = new ProcessBuilder(SCRIPT.toString());
    Stream.of(arguments).map(String::valueOf).forEach(builder.command()::add);
    builder.environment().remove("RIPPLE_LOG");
    builder.environment().put("JAVA_HOME", System.getProperty("java.home"));
    builder.environment().put("RIPPLE_NO_BUILD", "1");
    builder.environment().putAll(environment);
    if (!environment.containsKey(JAVA_OPTIONS)) {
      builder
          .environment()
          .put(JAVA_OPTIONS, LIGHT_JVM + " -XX:SharedArchiveFile=" + classArchive());
    }
    return builder;
  }

  /**
   * The classes that one run of {@code dev} loaded, already parsed and verified. Starting from them
   * takes about a third less processor time. A JVM that cannot use the archive starts without it.
   */
  private static synchronized Path classArchive() {
    if (classArchive == null) {
      // The launcher splits its options at spaces, which the path of the checkout may hold.
      Path archive =
          Path.of(
              System.getProperty("java.io.tmpdir"),
              "ripple-" + ProcessHandle.current().pid() + ".jsa");
      archive.toFile().deleteOnExit();
      Map<String, String> recording =
          Map.of(JAVA_OPTIONS, LIGHT_JVM + " -XX:ArchiveClassesAtExit=" + archive);
      try (Launched dev = Launched.dev(recording, Scratch.directory("class-archive"))) {
        dev.awaitBackend();
        dev.stop();
      }
      classArchive = archive;
    }
    return classArchive;
  }
}
