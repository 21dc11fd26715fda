package dev.ripple.input.value;

/** One unreadable value. Whoever knows its line and field makes a refusal of it. */
public final class BadValueException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private static final int LONGEST_QUOTE = 60;

  private final String reason;

  public BadValueException(String value, String fault) {
    this.reason = BadValueException.quote(value) + " " + fault;
  }

  @Override
  public String getMessage() {
    return reason;
  }

  /** A value in quotes, cut short if it is long. */
  public static String quote(String value) {
    return '"'
        + (value.length() > LONGEST_QUOTE ? value.substring(0, LONGEST_QUOTE) + "..." : value)
        + '"';
  }
}
