package dev.ripple.pricing.uncertain.learning;

import java.util.List;
import java.util.Random;
import java.util.function.Supplier;

/** Draws a dilution by how likely it is, and then coefficients under it. The seed is fixed. */
final class Draws {
  /** One possible truth. */
  static final class Draw {
    final Reach reach;
    final double[] coefficients;

    Draw(Reach reach, double[] coefficients) {
      this.reach = reach;
      this.coefficients = coefficients;
    }
  }

  final Random random = new Random(1);
  private final List<Fit.Candidate> candidates;
  private final List<Supplier<double[]>> samplers;

  Draws(List<Fit.Candidate> candidates) {
    this.candidates = candidates;
    this.samplers = candidates.stream().map(one -> one.posterior().sampler(random)).toList();
  }

  Draw next() {
    int at = 0;
    for (double left = random.nextDouble();
        at < candidates.size() - 1 && left >= candidates.get(at).share();
        at++) {
      left -= candidates.get(at).share();
    }
    Fit.Candidate chosen = candidates.get(at);
    double pull = chosen.pull().orNone(random.nextDouble());
    return new Draw(
        chosen.reach(), chosen.posterior().given(samplers.get(at).get(), Regressors.FRIENDS, pull));
  }
}
