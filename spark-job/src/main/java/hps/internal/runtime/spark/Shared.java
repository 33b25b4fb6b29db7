package hps.internal.runtime.spark;

import hps.error.BadInputException;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.NotSerializableException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.ObjectStreamClass;
import java.io.Serializable;
import java.io.UncheckedIOException;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.jspecify.annotations.Nullable;

/**
 * A value that each executor fetches and decodes once. It travels by Java serialization, because it
 * may hold a user's lambdas, which cannot be registered with Kryo.
 */
public final class Shared<T> implements Serializable {
  private static final long serialVersionUID = 1L;

  /** What is broadcast. */
  public static final class Parcel implements Serializable {
    private static final long serialVersionUID = 1L;

    private final byte[] bytes;
    private transient @Nullable Object value;

    private Parcel(Object value) {
      this.value = value;
      ByteArrayOutputStream buffer = new ByteArrayOutputStream();
      try (ObjectOutputStream out = new ObjectOutputStream(buffer)) {
        out.writeObject(value);
      } catch (NotSerializableException e) {
        throw new BadInputException(
            "a lambda in the problem captures a "
                + e.getMessage()
                + ", which cannot be sent to executors; copy what it needs into local variables",
            e);
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
      bytes = buffer.toByteArray();
    }

    private synchronized Object open() {
      if (value == null) {
        try (ObjectInputStream in = new TaskInput(bytes)) {
          value = in.readObject();
        } catch (IOException | ClassNotFoundException e) {
          throw new IllegalStateException("an executor cannot read the problem: " + e, e);
        }
      }
      return value;
    }
  }

  /** Finds classes as the task does, which includes those typed into a shell. */
  private static final class TaskInput extends ObjectInputStream {
    TaskInput(byte[] bytes) throws IOException {
      super(new ByteArrayInputStream(bytes));
    }

    @Override
    protected Class<?> resolveClass(ObjectStreamClass type)
        throws IOException, ClassNotFoundException {
      try {
        return Class.forName(type.getName(), false, Thread.currentThread().getContextClassLoader());
      } catch (ClassNotFoundException e) {
        return super.resolveClass(type);
      }
    }
  }

  private final Broadcast<Parcel> parcel;

  public Shared(JavaSparkContext spark, T value) {
    parcel = spark.broadcast(new Parcel(value));
  }

  @SuppressWarnings("unchecked")
  public T get() {
    return (T) parcel.value().open();
  }
}
