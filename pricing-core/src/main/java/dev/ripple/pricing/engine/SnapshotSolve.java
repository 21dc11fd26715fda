package dev.ripple.pricing.engine;

import dev.ripple.pricing.Method;
import dev.ripple.pricing.SlowSolve;
import dev.ripple.pricing.solver.Solver;
import dev.ripple.pricing.work.Deadline;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** A solver's slow work, with its time limit and its cancellation. */
final class SnapshotSolve implements SlowSolve {
  /** The rest is kept for the steps that cannot stop at once, and for taking the answer in. */
  private static final double SEARCH_SHARE = 0.9;

  private final Solver solver;
  private final String productId;
  private final Solver.SlowWork work;
  private final Duration timeLimit;
  private final Deadline cancellation = Deadline.never();
  private @Nullable Throwable fault;
  private volatile boolean done;

  SnapshotSolve(Solver solver, Method method, Duration timeLimit) {
    this.solver = solver;
    this.productId = solver.market().terms().productId();
    this.work = solver.slowWork(method);
    this.timeLimit = timeLimit;
  }

  @Override
  public String productId() {
    return productId;
  }

  @Override
  public void run() {
    try {
      work.run(cancellation.within(timeLimit).share(SEARCH_SHARE));
    } catch (RuntimeException | Error thrown) {
      fault = thrown;
    } finally {
      done = true;
    }
  }

  @Override
  public void cancel() {
    cancellation.cancel();
  }

  @Override
  public boolean isDone() {
    return done;
  }

  /** False if the campaign has another solver by now, or the work never ran. */
  boolean isFor(@Nullable Solver current) {
    return done && solver.equals(current);
  }

  /** What the work threw, if it did. */
  @Nullable Throwable fault() {
    return fault;
  }

  void deliver() {
    work.adopt(!cancellation.isCancelled());
  }
}
