package dev.ripple.benchmarks.demand;

import java.util.stream.LongStream;
import picocli.CommandLine.Option;

/** The flags that say which runs a benchmark plays. */
final class Seeds {
  @Option(names = "--runs", description = "Of each case. Default: ${DEFAULT-VALUE}.")
  int runs;

  @Option(names = "--seed", description = "Of the first run. Default: 1.")
  long first = 1;

  Seeds(int usualRuns) {
    this.runs = usualRuns;
  }

  LongStream all() {
    return LongStream.range(first, first + runs);
  }
}
