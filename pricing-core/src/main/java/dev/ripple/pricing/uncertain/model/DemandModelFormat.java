package dev.ripple.pricing.uncertain.model;

import static java.nio.charset.StandardCharsets.UTF_8;

import it.unimi.dsi.fastutil.doubles.DoubleImmutableList;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Objects;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/**
 * A {@link DemandModel} as bytes. Raise the version when the layout or a column's meaning changes.
 */
public final class DemandModelFormat {
  private static final byte VERSION = 1;

  /**
   * More than the model's own fields take, or one trait's column, with the longest texts allowed.
   */
  private static final int ROOM = 4096;

  private DemandModelFormat() {}

  public static byte[] toBytes(DemandModel model) {
    Regressors regressors = model.regressors();
    ByteBuffer out = ByteBuffer.allocate(ROOM * (1 + regressors.traits().size())).put(VERSION);
    out.putDouble(regressors.usualPrice()).putDouble(regressors.scale());
    out.putDouble(regressors.meanValuation()).putDouble(regressors.meanLogTies());
    out.put((byte) (regressors.anyValuation() ? 1 : 0));
    out.put((byte) (regressors.anyoneKnown() ? 1 : 0));
    out.putInt(regressors.traits().size());
    for (TraitColumn column : regressors.traits()) {
      putTexts(out, column.trait(), column.type().name(), Objects.toString(column.level(), ""));
      out.putDouble(column.mean()).putDouble(column.unit());
    }
    putTexts(out, model.productId(), model.currency());
    model.coefficients().doubleStream().forEach(out::putDouble);
    out.putDouble(model.scale()).putDouble(model.nudgeSize()).putDouble(model.returnersLogOdds());
    out.putDouble(model.influence()).putLong(model.dilutionMicros());
    return Arrays.copyOf(out.array(), out.position());
  }

  /** Throws an {@link IllegalArgumentException} if they are of another version, or cut short. */
  public static DemandModel fromBytes(byte[] bytes) {
    ByteBuffer in = ByteBuffer.wrap(bytes);
    try {
      byte version = in.get();
      if (version != VERSION) {
        throw new IllegalArgumentException(
            "the demand model has format " + version + ", and this release reads only " + VERSION);
      }
      Regressors regressors =
          new Regressors(
              in.getDouble(),
              in.getDouble(),
              in.getDouble(),
              in.getDouble(),
              in.get() != 0,
              in.get() != 0,
              Stream.generate(() -> column(in)).limit(in.getInt()).toList());
      return new DemandModel(
          text(in),
          text(in),
          regressors,
          new DoubleImmutableList(
              DoubleStream.generate(in::getDouble).limit(regressors.count()).toArray()),
          in.getDouble(),
          in.getDouble(),
          in.getDouble(),
          in.getDouble(),
          in.getLong());
    } catch (BufferUnderflowException e) {
      throw new IllegalArgumentException(
          "the demand model is cut short at byte " + bytes.length, e);
    }
  }

  private static TraitColumn column(ByteBuffer in) {
    String trait = text(in);
    TraitColumn.Type type = TraitColumn.Type.valueOf(text(in));
    String level = text(in);
    return new TraitColumn(
        trait, type, level.isEmpty() ? null : level, in.getDouble(), in.getDouble());
  }

  private static void putTexts(ByteBuffer out, String... texts) {
    for (String text : texts) {
      byte[] encoded = text.getBytes(UTF_8);
      out.putChar((char) encoded.length).put(encoded);
    }
  }

  private static String text(ByteBuffer in) {
    byte[] encoded = new byte[in.getChar()];
    in.get(encoded);
    return new String(encoded, UTF_8);
  }
}
