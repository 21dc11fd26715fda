package dev.ripple.pricing.exact.search;

import dev.ripple.pricing.work.Deadline;

/**
 * A level that falls geometrically over so many steps, or by the clock when that runs faster, so
 * that a search which is short of time still ends on small steps.
 */
final class Schedule {
  private final double first;
  private final double last;
  private final int steps;
  private final Deadline deadline;
  private final double seconds;
  private int step;
  private double progress;

  Schedule(double first, double last, int steps, Deadline deadline) {
    this.first = first;
    this.last = last;
    this.steps = steps;
    this.deadline = deadline;
    this.seconds = Math.max(deadline.secondsLeft(), Double.MIN_NORMAL);
  }

  /** Returns whether there is a next step. */
  boolean advance() {
    progress = Math.max((double) step / steps, 1 - deadline.secondsLeft() / seconds);
    return ++step <= steps && !deadline.passed();
  }

  int step() {
    return step;
  }

  /** From 0 to 1. */
  double progress() {
    return progress;
  }

  double level() {
    return first * Math.pow(last / first, progress);
  }
}
