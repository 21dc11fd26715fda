package dev.ripple.service.http;

import dev.ripple.service.http.Problem.Code;
import java.util.concurrent.Semaphore;
import java.util.function.Supplier;

/**
 * Limits how many requests may wait for one thing outside this instance. When that stalls, threads
 * remain for look-ups and probes.
 */
public final class WaitLimit {
  public static final int MOST_WAITING = 400;

  private final int most;
  private final Semaphore places;
  private final String awaited;

  public WaitLimit(String awaited) {
    this(MOST_WAITING, awaited);
  }

  public WaitLimit(int most, String awaited) {
    this.most = most;
    this.places = new Semaphore(most);
    this.awaited = awaited;
  }

  public <T> T pass(Supplier<T> work) {
    if (!places.tryAcquire()) {
      throw new Problem(
          Code.RETRY,
          "%d requests are waiting for %s. Retry in a moment.".formatted(most, awaited));
    }
    try {
      return work.get();
    } finally {
      places.release();
    }
  }
}
