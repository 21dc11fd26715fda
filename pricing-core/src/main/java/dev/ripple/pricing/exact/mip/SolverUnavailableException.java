package dev.ripple.pricing.exact.mip;

/** OR-Tools cannot run here, or cannot take this model. Other solvers may still do. */
public final class SolverUnavailableException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  SolverUnavailableException(String message) {
    super(message);
  }
}
