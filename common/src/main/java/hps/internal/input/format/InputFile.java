package hps.internal.input.format;

import hps.error.BadInputException;
import hps.internal.input.formula.KeyLocation;
import java.io.EOFException;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.ClosedByInterruptException;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;

/** A file as it was when first seen. Reading it after it has changed is an error. */
record InputFile(FileAccess access, Version version, KeyLocation origin) implements Serializable {
  /** What tells one content from another without reading it. */
  record Version(String location, long size, long modified) implements Serializable {}

  /** Work on an open file. */
  interface Reading<T> {
    T from(FileAccess.Reader reader) throws IOException;
  }

  static InputFile of(FileAccess access, String location, KeyLocation origin) {
    try (FileAccess.Reader reader = access.open(location)) {
      return new InputFile(
          access, new Version(location, reader.size(), access.modified(location)), origin);
    } catch (FileNotFoundException e) {
      throw origin.refuse(
          "there is no file "
              + location
              + ". Check the name; a path in a problem file is relative to that file.");
    } catch (IOException e) {
      throw unreadable(location, origin, e);
    }
  }

  String location() {
    return version.location();
  }

  long size() {
    return version.size();
  }

  <T> T read(Reading<T> reading) {
    try (FileAccess.Reader reader = access.open(location())) {
      T result = reading.from(reader);
      // Checked afterwards, to catch a change made during the read as well.
      if (reader.size() != size() || access.modified(location()) != version.modified()) {
        throw changed();
      }
      return result;
    } catch (EOFException e) {
      throw changed();
    } catch (FileNotFoundException e) {
      throw refuse(
          "is gone, or this machine cannot see it. Keep it in place during a run, on a file system that all executors share.");
    } catch (ClosedByInterruptException | InterruptedIOException e) {
      throw new UncheckedIOException(e); // A cancelled task is no fault of the input.
    } catch (IOException e) {
      throw unreadable(location(), origin, e);
    }
  }

  /** The bytes from a position on; fewer than asked for where the file ends. */
  ByteBuffer bytes(long position, int count) {
    ByteBuffer bytes = ByteBuffer.allocate((int) Math.max(0, Math.min(count, size() - position)));
    return read(
        reader -> {
          if (bytes.hasRemaining()) {
            reader.read(position, bytes);
          }
          return bytes.flip();
        });
  }

  /** Whether the file starts with these bytes, given as ISO 8859-1 characters. */
  boolean startsWith(String magic) {
    return new String(bytes(0, magic.length()).array(), StandardCharsets.ISO_8859_1).equals(magic);
  }

  /** A refusal that reads on from the file's name. */
  BadInputException refuse(String predicate) {
    return origin.refuse(location() + " " + predicate);
  }

  BadInputException refuse(int line, String faultAndRemedy) {
    return new BadInputException(describe(line, faultAndRemedy));
  }

  String describe(int line, String text) {
    return origin.describe(location() + ", line " + line + ": " + text);
  }

  private BadInputException changed() {
    return refuse(
        "has changed since it was opened. Run again when it is complete. Copies on several machines must have the same modification time.");
  }

  private static BadInputException unreadable(
      String location, KeyLocation origin, IOException cause) {
    String reason =
        cause instanceof AccessDeniedException ? "permission denied" : cause.getMessage();
    return new BadInputException(
        origin.describe(
            "cannot read " + location + ": " + reason + ". Name a file that you can read."),
        cause);
  }
}
