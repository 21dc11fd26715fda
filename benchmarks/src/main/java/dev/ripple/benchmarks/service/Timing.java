package dev.ripple.benchmarks.service;

import dev.ripple.benchmarks.Measurements;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.doubles.DoubleList;
import it.unimi.dsi.fastutil.doubles.DoubleLists;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.function.IntConsumer;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** How quickly requests from many threads were answered. The percentiles are in milliseconds. */
record Timing(double perSecond, double p50, double p99, double longest) {
  private static final int PACED_CALLERS = 16;

  /** Numbers the requests from 0, and makes them for as long as the next is wanted. */
  static Timing of(int atOnce, IntPredicate wanted, IntConsumer request) {
    AtomicInteger next = new AtomicInteger();
    DoubleList millis = DoubleLists.synchronize(new DoubleArrayList());
    Runnable caller =
        () ->
            IntStream.generate(next::getAndIncrement)
                .takeWhile(wanted)
                .forEach(at -> millis.add(1e3 * Measurements.seconds(() -> request.accept(at))));
    Stream<CompletableFuture<Void>> callers =
        Stream.generate(() -> CompletableFuture.runAsync(caller, work -> new Thread(work).start()));
    double seconds =
        Measurements.seconds(() -> callers.limit(atOnce).toList().forEach(CompletableFuture::join));
    return of(millis, seconds);
  }

  /**
   * Starts requests at a steady rate, and times each from when it was due, so a stall counts for
   * all that it holds up. A request returns what is left to do off the clock.
   */
  static CompletableFuture<Timing> paced(
      int perSecond, int seconds, IntFunction<Runnable> request) {
    DoubleList millis = DoubleLists.synchronize(new DoubleArrayList());
    long start = System.nanoTime();
    IntConsumer whenDue =
        at -> {
          long due = start + TimeUnit.SECONDS.toNanos(at) / perSecond;
          while (due - System.nanoTime() > 0) {
            LockSupport.parkNanos(due - System.nanoTime());
          }
          Runnable rest = request.apply(at);
          millis.add((double) (System.nanoTime() - due) / 1e6);
          rest.run();
        };
    return CompletableFuture.supplyAsync(
        () -> {
          of(PACED_CALLERS, at -> at < perSecond * seconds, whenDue);
          return of(millis, seconds);
        },
        work -> new Thread(work).start());
  }

  Measurements percentiles() {
    return new Measurements().add("p50", p50).add("p99", p99);
  }

  private static Timing of(DoubleList millis, double seconds) {
    double[] all = millis.toDoubleArray();
    return new Timing(
        all.length / seconds,
        Measurements.percentile(all, 50),
        Measurements.percentile(all, 99),
        Measurements.percentile(all, 100));
  }
}
