package dev.ripple.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.ripple.pricing.Report;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

/** The learner in made-up worlds, on a graph of small circles with a few ties between them. */
class WorldRunTest {
  private static WorldRun play(World.Kind kind, long seed) {
    Random random = new Random(seed);
    int customers = 3000;
    int[][] friends = new int[customers][];
    Arrays.setAll(
        friends,
        one ->
            IntStream.range(0, 3 + random.nextInt(12))
                .map(
                    tie ->
                        tie == 0
                            ? random.nextInt(customers)
                            : one / 30 * 30 + (int) (30 * Math.pow(random.nextDouble(), 2)))
                .filter(other -> other != one)
                .distinct()
                .toArray());
    return WorldRun.play(new World(friends, kind, seed), false);
  }

  @Test
  void findsInfluenceAndEarnsByIt() {
    WorldRun run = play(World.Kind.DILUTED, 1);
    assertThat(run.profit()).isGreaterThan(1.2 * run.singlePriceProfit());
    assertThat(run.reportsClearInfluence()).isTrue();
    assertThat(run.report().influence().micros() / 1e6)
        .isCloseTo(run.trueInfluence(), withinPercentage(30));
    assertThat(run.report().realisedProfitMicros() / 1e6).isCloseTo(run.profit(), within(0.001));
    assertThat(run.report().lift().micros() / 1e6)
        .isCloseTo(run.profit() - run.singlePriceProfit(), withinPercentage(30));
  }

  @Test
  void doesNotTakeSharedTastesForInfluence() {
    List<WorldRun> runs =
        LongStream.rangeClosed(1, 5).mapToObj(seed -> play(World.Kind.LOOKALIKES, seed)).toList();

    assertThat(runs)
        .allSatisfy(
            run ->
                assertThat(run.report().notes())
                    .anyMatch(note -> note.contains("no clear influence")));
    assertThat(runs.stream().mapToDouble(WorldRun::profit).sum())
        .isGreaterThan(0.95 * runs.stream().mapToDouble(WorldRun::singlePriceProfit).sum());
  }

  @Test
  void creditsSalesOnlyToInfluencersWhoReviewed() {
    List<Report.Influencer> paid = play(World.Kind.REVIEWS, 1).report().influencers();
    assertThat(paid)
        .filteredOn(one -> !one.reviewed())
        .isNotEmpty()
        .allMatch(one -> one.salesCaused().highMicros() == 0);
    assertThat(paid.stream().mapToLong(one -> one.profitCaused().micros()).sum())
        .isGreaterThan(paid.stream().mapToLong(Report.Influencer::paidMicros).sum());
  }
}
