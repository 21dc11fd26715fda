package dev.ripple.pricing.exact.mip;

import com.google.ortools.Loader;
import com.google.ortools.init.OrToolsVersion;
import dev.ripple.pricing.work.Deadline;
import java.io.File;
import java.io.IOException;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Loads the native code of OR-Tools, once. Its own loader says nothing when it fails, and unpacks
 * everything again at each call.
 */
public final class OrTools {
  private static final long UNPACKED_MEGABYTES = 80;
  private static final String REMEDY =
      "; set java.io.tmpdir to a directory that can hold and run it, as in RIPPLE_JAVA_OPTS=-Djava.io.tmpdir=DIR";

  private static boolean tried;
  private static @Nullable String problem;

  private OrTools() {}

  /** The cause and the remedy, or empty if OR-Tools works. The first call loads it. */
  public static synchronized Optional<String> whyUnavailable() {
    loadOnce();
    return Optional.ofNullable(problem)
        .map(why -> "OR-Tools cannot be loaded, so there is no LP or MIP: " + why);
  }

  /** Unpacking takes seconds on a busy machine, and is not counted as search. */
  static void require(Deadline deadline) {
    deadline.pauseFor(OrTools::loadOnce);
    Optional<String> why = whyUnavailable();
    if (why.isPresent()) {
      throw new SolverUnavailableException(why.get());
    }
  }

  private static synchronized void loadOnce() {
    if (!tried) {
      problem = load();
      tried = true;
    }
  }

  private static @Nullable String load() {
    String platform = System.getProperty("os.name") + " on " + System.getProperty("os.arch");
    File directory = new File(System.getProperty("java.io.tmpdir"));
    try {
      Loader.loadNativeLibraries();
    } catch (RuntimeException | LinkageError e) {
      return "its native code for %s is missing or damaged (%s); put that platform's ortools jar on the class path"
          .formatted(platform, e);
    }
    try {
      OrToolsVersion.getMajorNumber();
      return null;
    } catch (LinkageError e) {
      String obstacle = obstacleIn(directory);
      return obstacle != null
          ? "it is unpacked into %s, which %s%s".formatted(directory, obstacle, REMEDY)
          : "%s refused its native code, most likely for lack of a recent glibc and libstdc++, as on Alpine; use a system that has them"
              .formatted(platform);
    }
  }

  private static @Nullable String obstacleIn(File directory) {
    File trial;
    try {
      trial = File.createTempFile("ripple", null, directory);
    } catch (IOException e) {
      return "cannot be written (" + e.getMessage() + ")";
    }
    try {
      if (!trial.setExecutable(true) || !trial.canExecute()) {
        return "does not let programs run, as when it is mounted noexec";
      }
      return directory.getUsableSpace() < UNPACKED_MEGABYTES << 20
          ? "has no room for its " + UNPACKED_MEGABYTES + " MB"
          : null;
    } finally {
      trial.delete();
    }
  }
}
