package dev.ripple.pricing.work;

import java.time.Duration;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** When to stop. Only {@link #cancel} may be called from another thread. */
public final class Deadline {
  private static final int STEPS_PER_LOOK = 64;
  private static final Duration LONGEST = Duration.ofDays(365);

  private final boolean limited;
  private final long end;
  private final Family family;
  private int steps;

  /** What a deadline shares with those derived from it. */
  private static final class Family {
    long pausedNanos;
    volatile boolean cancelled;

    /** Unset at first, as writing it would cost every repair a memory fence. */
    volatile @Nullable Runnable interrupt;
  }

  private Deadline(boolean limited, long end, Family family) {
    this.limited = limited;
    this.end = end;
    this.family = family;
  }

  public static Deadline never() {
    return new Deadline(false, 0, new Family());
  }

  public static Deadline after(Duration time) {
    return never().within(time);
  }

  /** The earlier of this deadline and one that is so far from now. They are cancelled together. */
  public Deadline within(Duration time) {
    long nanos = time.compareTo(LONGEST) > 0 ? LONGEST.toNanos() : time.toNanos();
    return new Deadline(true, now() + Math.min(nanos, nanosLeft()), family);
  }

  /** A deadline after this share of the time that is left. */
  public Deadline share(double share) {
    return within(Duration.ofNanos((long) ((double) nanosLeft() * share)));
  }

  public boolean isLimited() {
    return limited;
  }

  public boolean passed() {
    return limited && (now() - end >= 0 || isCancelled());
  }

  /** Like {@link #passed}, for tight loops. It seldom looks, so every slice makes progress. */
  public boolean passedAfterStep() {
    return limited && ++steps % STEPS_PER_LOOK == 0 && passed();
  }

  public double secondsLeft() {
    return isCancelled() ? 0 : (double) nanosLeft() / 1e9;
  }

  public void cancel() {
    family.cancelled = true;
    Optional.ofNullable(family.interrupt).ifPresent(Runnable::run);
  }

  public boolean isCancelled() {
    return family.cancelled;
  }

  /** Sets how to stop native code, which cannot look at the deadline. It may have ended by then. */
  public void onCancel(Runnable interrupt) {
    family.interrupt = interrupt;
  }

  /** Runs the work with the clock of this deadline and its family stopped. */
  public void pauseFor(Runnable work) {
    long start = System.nanoTime();
    work.run();
    family.pausedNanos += System.nanoTime() - start;
  }

  private long now() {
    return System.nanoTime() - family.pausedNanos;
  }

  private long nanosLeft() {
    return limited ? Math.max(0, end - now()) : LONGEST.toNanos();
  }
}
