package dev.ripple.cli;

import dev.ripple.cli.output.Progress;
import dev.ripple.cli.output.Terminal;
import java.io.PrintWriter;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** Where a command's results, notes and progress go. */
abstract class Subcommand {
  @Spec CommandSpec spec;

  PrintWriter out() {
    return spec.commandLine().getOut();
  }

  PrintWriter err() {
    return spec.commandLine().getErr();
  }

  void note(String note) {
    Terminal.note(err(), note);
  }

  Progress progress(String first) {
    Progress progress = new Progress(err());
    progress.show(first);
    return progress;
  }
}
