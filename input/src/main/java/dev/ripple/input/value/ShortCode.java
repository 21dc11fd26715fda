package dev.ripple.input.value;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.random.RandomGenerator;
import java.util.regex.Pattern;
import java.util.zip.CRC32;

/**
 * A code that people can read out and type. It carries no terms: ten random characters name a
 * coupon in one customer's account, and two more are a checksum, which tells it from a shop's other
 * codes.
 */
public final class ShortCode {
  /**
   * Leaves out 0, O and Q; 1, I and L; 2 and Z; 5 and S; 8 and B; and G and U, which resemble 6 and
   * V.
   */
  public static final String ALPHABET = "34679ACDEFHJKMNPRTVWXY";

  private static final int RANDOM_LENGTH = 10;
  private static final Pattern SPELLING = Pattern.compile("[" + ALPHABET + "]{12}");

  private ShortCode() {}

  public static String draw(RandomGenerator random) {
    StringBuilder code = new StringBuilder();
    random
        .ints(RANDOM_LENGTH, 0, ALPHABET.length())
        .forEach(at -> code.append(ALPHABET.charAt(at)));
    return code + checksum(code.toString());
  }

  public static boolean hasForm(String plain) {
    return SPELLING.matcher(plain).matches()
        && plain.endsWith(checksum(plain.substring(0, RANDOM_LENGTH)));
  }

  private static String checksum(String body) {
    CRC32 sum = new CRC32();
    sum.update(body.getBytes(UTF_8));
    int base = ALPHABET.length();
    return ""
        + ALPHABET.charAt((int) (sum.getValue() % base))
        + ALPHABET.charAt((int) (sum.getValue() / base % base));
  }
}
