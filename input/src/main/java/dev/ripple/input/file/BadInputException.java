package dev.ripple.input.file;

/** A user's mistake: the command prints the message alone and exits with 2. */
public final class BadInputException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  public BadInputException(String message) {
    super(message);
  }
}
