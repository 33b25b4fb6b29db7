import com.esotericsoftware.kryo.DefaultSerializer;
import hps.internal.runtime.kryo.FallbackSerializer;
import hps.internal.runtime.kryo.ShippedTypes;
import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.xbean.asm9.AnnotationVisitor;
import org.apache.xbean.asm9.ClassReader;
import org.apache.xbean.asm9.ClassVisitor;
import org.apache.xbean.asm9.ClassWriter;
import org.apache.xbean.asm9.Opcodes;
import org.apache.xbean.asm9.Type;

/**
 * Annotates each class that hps ships with {@code @DefaultSerializer(FallbackSerializer.class)}.
 * That is the only way to tell the Kryo of a running session how to write a class. The sources
 * cannot say it, as the module common knows nothing of Kryo.
 *
 * <p>Argument: the shaded jar, which is changed in place.
 */
final class MarkShippedTypes {
  public static void main(String[] arguments) throws IOException {
    try (FileSystem jar = FileSystems.newFileSystem(Path.of(arguments[0]))) {
      for (Class<?> type : ShippedTypes.marked()) {
        Path file = jar.getPath(Type.getInternalName(type) + ".class");
        Files.write(file, marked(Files.readAllBytes(file)));
      }
    }
  }

  private static byte[] marked(byte[] code) {
    ClassReader reader = new ClassReader(code);
    ClassWriter writer = new ClassWriter(reader, 0);
    reader.accept(
        new ClassVisitor(Opcodes.ASM9, writer) {
          @Override
          public void visitEnd() {
            AnnotationVisitor mark =
                visitAnnotation(Type.getDescriptor(DefaultSerializer.class), true);
            mark.visit("value", Type.getType(FallbackSerializer.class));
            mark.visitEnd();
            super.visitEnd();
          }
        },
        0);
    return writer.toByteArray();
  }
}
