package hps.internal.runtime.kryo;

import com.esotericsoftware.kryo.Kryo;
import com.esotericsoftware.kryo.Serializer;
import com.esotericsoftware.kryo.io.Input;
import com.esotericsoftware.kryo.io.Output;
import com.esotericsoftware.kryo.util.ObjectMap;
import org.apache.spark.SparkConf;
import org.apache.spark.serializer.KryoSerializer;

/**
 * Ships our types through a Kryo that lacks our registrator, by handing them to one that has it.
 * The session's own Kryo is not changed, so the user's data are written as before.
 *
 * <p>The build names this class on each of {@link ShippedTypes#marked}.
 */
public final class FallbackSerializer extends Serializer<Object> {
  @Override
  public void write(Kryo kryo, Output output, Object value) {
    registered(kryo).writeObject(output, value);
  }

  @Override
  public Object read(Kryo kryo, Input input, Class<Object> type) {
    return registered(kryo).readObject(input, type);
  }

  /** A Kryo serves one thread at a time, so each of the session's has its own. */
  @SuppressWarnings("unchecked")
  private static Kryo registered(Kryo foreign) {
    ObjectMap<Object, Object> context = foreign.getContext();
    Kryo own = (Kryo) context.get(FallbackSerializer.class);
    if (own == null) {
      own = new KryoSerializer(new SparkConf(false)).newKryo();
      own.setClassLoader(foreign.getClassLoader());
      new ShippedTypes().registerClasses(own);
      context.put(FallbackSerializer.class, own);
    }
    return own;
  }
}
