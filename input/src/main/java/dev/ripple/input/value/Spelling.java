package dev.ripple.input.value;

import java.text.Normalizer;
import java.util.Locale;

/** Compares names as people write them. */
public final class Spelling {
  private Spelling() {}

  /** Letters and digits alone, in lower case, up to a unit: "List price (USD)" is "listprice". */
  public static String fold(String name) {
    String plain = Normalizer.normalize(name, Normalizer.Form.NFKC).toLowerCase(Locale.ROOT);
    StringBuilder folded = new StringBuilder();
    for (int i = 0; i < plain.length(); i++) {
      char c = plain.charAt(i);
      if ((c == '(' || c == '[') && !folded.isEmpty()) {
        break;
      }
      if (Character.isLetterOrDigit(c)) {
        folded.append(c);
      }
    }
    return folded.toString();
  }

  /**
   * Whether a folded name is a slip of the fingers away from another: two slips if that is long.
   */
  public static boolean resembles(String written, String meant) {
    int allowed = meant.length() >= 7 ? 2 : 1;
    return Math.abs(written.length() - meant.length()) <= allowed
        && slips(written, meant) <= allowed;
  }

  /** Edit distance, with a swap of neighbours counted as one edit. */
  private static int slips(String a, String b) {
    int[][] d = new int[a.length() + 1][b.length() + 1];
    for (int i = 0; i <= a.length(); i++) {
      for (int j = 0; j <= b.length(); j++) {
        if (i == 0 || j == 0) {
          d[i][j] = i + j;
          continue;
        }
        int replace = d[i - 1][j - 1] + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
        d[i][j] = Math.min(replace, Math.min(d[i - 1][j], d[i][j - 1]) + 1);
        if (i > 1
            && j > 1
            && a.charAt(i - 1) == b.charAt(j - 2)
            && a.charAt(i - 2) == b.charAt(j - 1)) {
          d[i][j] = Math.min(d[i][j], d[i - 2][j - 2] + 1);
        }
      }
    }
    return d[a.length()][b.length()];
  }

  /**
   * A value without the blanks around it, visible or not, and with its accents composed: macOS and
   * Windows store "Zoë" differently, and it must stay one customer.
   */
  public static String clean(String value) {
    int start = 0;
    int end = value.length();
    while (start < end && isBlank(value.charAt(start))) {
      start++;
    }
    while (end > start && isBlank(value.charAt(end - 1))) {
      end--;
    }
    String trimmed = value.substring(start, end);
    for (int i = 0; i < trimmed.length(); i++) {
      if (trimmed.charAt(i) >= 0x300) {
        return Normalizer.normalize(trimmed, Normalizer.Form.NFC);
      }
    }
    return trimmed;
  }

  private static boolean isBlank(char c) {
    return c <= ' ' || (c >= 0xA0 && (Character.isSpaceChar(c) || c == 0xFEFF || c == 0x200B));
  }
}
