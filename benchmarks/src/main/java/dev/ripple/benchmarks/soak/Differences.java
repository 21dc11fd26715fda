package dev.ripple.benchmarks.soak;

import dev.ripple.avro.CampaignStatusUpdate;
import dev.ripple.avro.OfferUpdate;
import dev.ripple.avro.SolveStatus;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BiPredicate;
import java.util.stream.Collectors;
import org.apache.avro.generic.IndexedRecord;
import org.jspecify.annotations.Nullable;

/**
 * Says where the service's outputs differ from the right ones. Everything must be equal, but for
 * the two cases in which the manual lets an answer depend on its history.
 */
final class Differences {
  /** An uncertain campaign keeps a published price while the best one only wobbles. */
  static final double STEADINESS = 0.01;

  private final Observed right;
  private final Observed actual;
  private final List<String> differences = new ArrayList<>();

  private Differences(Observed right, Observed actual) {
    this.right = right;
    this.actual = actual;
  }

  static List<String> differences(Observed right, Observed actual) {
    Differences all = new Differences(right, actual);
    all.compare("status", right.statuses(), actual.statuses(), Differences::isSameStatus);
    all.compare("offer", right.offers(), actual.offers(), all::isSameOffer);
    all.compare("incentive", right.incentives(), actual.incentives(), Object::equals);
    all.compare("redemption", right.redemptions(), actual.redemptions(), Object::equals);
    all.compare(
        "dead letter", counted(right.deadLetters()), counted(actual.deadLetters()), Object::equals);
    all.compare("ledger", right.ledger(), actual.ledger(), Object::equals);
    return all.differences;
  }

  /** Whether a search has run out of time, so that its offers need not be the only right ones. */
  static boolean isUnproved(CampaignStatusUpdate status) {
    return status.getStatus() == SolveStatus.feasible && status.getUpperBoundMicros() != null;
  }

  private <T> void compare(
      String what, Map<String, T> expected, Map<String, T> found, BiPredicate<T, T> agree) {
    Set<String> keys = new TreeSet<>(expected.keySet());
    keys.addAll(found.keySet());
    for (String key : keys) {
      T wanted = expected.get(key);
      T got = found.get(key);
      if (wanted == null || got == null || !agree.test(wanted, got)) {
        differences.add(
            "%s %s should be %s, and is %s"
                .formatted(
                    what,
                    key,
                    Objects.toString(wanted, "absent"),
                    Objects.toString(got, "absent")));
      }
    }
  }

  private static boolean isSameStatus(CampaignStatusUpdate wanted, CampaignStatusUpdate got) {
    if (wanted.getStatus() == SolveStatus.feasible && wanted.getUpperBoundMicros() == null) {
      return isNear(wanted.getProfitMicros(), got.getProfitMicros())
          && isSameBut(wanted, got, "time profitMicros buyers");
    }
    if (isUnproved(wanted) || isUnproved(got)) {
      return isWithinBound(wanted, got)
          && isWithinBound(got, wanted)
          && isSameBut(
              wanted,
              got,
              "time status profitMicros upperBoundMicros buyers influencers incentiveSpendMicros note");
    }
    return isSameBut(wanted, got, "time");
  }

  private boolean isSameOffer(OfferUpdate wanted, OfferUpdate got) {
    if (wanted.getChance() != null) {
      return got.getChance() != null
          && isNear(wanted.getPriceMicros(), got.getPriceMicros())
          && isSameBut(
              wanted, got, "version action priceMicros chance ownValueMicros networkValueMicros");
    }
    if (isUnproved(right, wanted) || isUnproved(actual, wanted)) {
      return isSameBut(
          wanted,
          got,
          "version action priceMicros incentiveMicros personalised networkValueMicros");
    }
    return isSameBut(wanted, got, "version");
  }

  /** Any field that is added to a record later is compared too. */
  private static boolean isSameBut(IndexedRecord wanted, IndexedRecord got, String excusedFields) {
    List<String> excused = List.of(excusedFields.split(" ", -1));
    return wanted.getSchema().getFields().stream()
        .filter(field -> !excused.contains(field.name()))
        .allMatch(field -> Objects.equals(wanted.get(field.pos()), got.get(field.pos())));
  }

  private static boolean isUnproved(Observed outputs, OfferUpdate offer) {
    CampaignStatusUpdate status = outputs.statuses().get(offer.getProductId());
    return status != null && isUnproved(status);
  }

  private static boolean isWithinBound(CampaignStatusUpdate one, CampaignStatusUpdate other) {
    Long bound = other.getUpperBoundMicros();
    return bound != null && one.getProfitMicros() <= bound;
  }

  private static boolean isNear(@Nullable Long wanted, @Nullable Long got) {
    return (wanted == null || got == null)
        ? Objects.equals(wanted, got)
        : Math.abs(wanted - got) <= STEADINESS * Math.abs(wanted);
  }

  private static Map<String, String> counted(List<String> letters) {
    return letters.stream()
        .distinct()
        .collect(
            Collectors.toMap(
                letter -> letter,
                letter -> "there " + Collections.frequency(letters, letter) + " time(s)"));
  }
}
