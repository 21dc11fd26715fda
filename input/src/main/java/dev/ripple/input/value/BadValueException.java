package dev.ripple.input.value;

/** One unreadable value. Whoever knows its place and its field adds them to the message. */
public final class BadValueException extends RuntimeException {
  private static final long serialVersionUID = 1L;
  private static final int LONGEST_QUOTE = 60;

  public BadValueException(String reason) {
    super(reason, null, false, false);
  }

  /** The fault continues a sentence that starts with the value. */
  public BadValueException(String value, String fault) {
    this(quote(value) + " " + fault);
  }

  @Override
  public String getMessage() {
    return String.valueOf(super.getMessage());
  }

  /** A value in quotes, cut short if it is long. */
  public static String quote(String value) {
    boolean tooLong = value.codePointCount(0, value.length()) > LONGEST_QUOTE;
    return '"'
        + (tooLong ? value.substring(0, value.offsetByCodePoints(0, LONGEST_QUOTE)) + "..." : value)
        + '"';
  }
}
