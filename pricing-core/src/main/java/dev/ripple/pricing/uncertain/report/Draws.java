package dev.ripple.pricing.uncertain.report;

import dev.ripple.pricing.uncertain.learning.Fit;
import dev.ripple.pricing.uncertain.learning.Reach;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;

/** Draws a dilution by how likely it is, and then coefficients under it. The seed is fixed. */
final class Draws {
  /** One possible truth. */
  @SuppressWarnings("ArrayRecordComponent") // Passed on, never compared or changed.
  record Draw(Reach reach, double[] coefficients) {}

  final Random random = new Random(1);
  private final List<Fit.Candidate> candidates;
  private final List<Supplier<double[]>> samplers;

  Draws(List<Fit.Candidate> candidates) {
    this.candidates = candidates;
    this.samplers = candidates.stream().map(one -> one.posterior().sampler(random)).toList();
  }

  Draw next() {
    int at = pick(candidates.stream().mapToDouble(Fit.Candidate::share).toArray());
    Fit.Candidate chosen = candidates.get(at);
    double pull = chosen.pull().orNone(random.nextDouble());
    return new Draw(chosen.reach(), chosen.posterior().withPull(samplers.get(at).get(), pull));
  }

  /** Draws an index by these odds. */
  int pick(double[] odds) {
    double left = random.nextDouble() * Arrays.stream(odds).sum();
    int at = 0;
    for (; at < odds.length - 1 && left >= odds[at]; at++) {
      left -= odds[at];
    }
    return at;
  }
}
