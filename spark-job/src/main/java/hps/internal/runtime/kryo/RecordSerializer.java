package hps.internal.runtime.kryo;

import com.esotericsoftware.kryo.Kryo;
import com.esotericsoftware.kryo.KryoException;
import com.esotericsoftware.kryo.Serializer;
import com.esotericsoftware.kryo.io.Input;
import com.esotericsoftware.kryo.io.Output;
import java.lang.reflect.AccessibleObject;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.RecordComponent;

/** Writes a record's fields and reads it through its canonical constructor, as Kryo 4 cannot. */
final class RecordSerializer extends Serializer<Record> {
  private final Field[] fields;
  private final Constructor<?> constructor;

  RecordSerializer(Class<?> type) {
    RecordComponent[] components = type.getRecordComponents();
    fields = new Field[components.length];
    Class<?>[] parameters = new Class<?>[components.length];
    try {
      for (int i = 0; i < fields.length; i++) {
        fields[i] = type.getDeclaredField(components[i].getName());
        parameters[i] = components[i].getType();
      }
      constructor = type.getDeclaredConstructor(parameters);
    } catch (ReflectiveOperationException e) {
      throw new KryoException("cannot take apart " + type.getName(), e);
    }
    AccessibleObject.setAccessible(fields, true);
    constructor.setAccessible(true);
  }

  @Override
  public void write(Kryo kryo, Output output, Record value) {
    try {
      for (Field field : fields) {
        if (field.getType().isPrimitive()) {
          kryo.writeObject(output, field.get(value));
        } else {
          kryo.writeClassAndObject(output, field.get(value));
        }
      }
    } catch (IllegalAccessException e) {
      throw new KryoException("cannot write " + value.getClass().getName(), e);
    }
  }

  @Override
  public Record read(Kryo kryo, Input input, Class<Record> type) {
    Object[] values = new Object[fields.length];
    for (int i = 0; i < values.length; i++) {
      Class<?> declared = fields[i].getType();
      values[i] =
          declared.isPrimitive()
              ? kryo.readObject(input, declared)
              : kryo.readClassAndObject(input);
    }
    try {
      return (Record) constructor.newInstance(values);
    } catch (ReflectiveOperationException e) {
      throw new KryoException("cannot read " + type.getName(), e);
    }
  }
}
