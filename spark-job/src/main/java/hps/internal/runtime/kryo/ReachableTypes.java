package hps.internal.runtime.kryo;

import java.lang.reflect.Field;
import java.lang.reflect.GenericArrayType;
import java.lang.reflect.Modifier;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.lang.reflect.TypeVariable;
import java.lang.reflect.WildcardType;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Finds the classes whose instances a value of some type may hold. */
final class ReachableTypes {
  private final Set<Type> seen = new HashSet<>();

  private ReachableTypes() {}

  /**
   * The roots and what they lead to through fields, type arguments, arrays and sealed subtypes.
   * They are sorted by name, as every JVM must give a class the same number.
   */
  static List<Class<?>> from(List<Class<?>> roots) {
    ReachableTypes search = new ReachableTypes();
    roots.forEach(search::visit);
    return search.seen.stream()
        .filter(Class.class::isInstance)
        .<Class<?>>map(type -> (Class<?>) type)
        .filter(ReachableTypes::hasInstances)
        .sorted(Comparator.comparing(Class::getName))
        .toList();
  }

  private static boolean hasInstances(Class<?> type) {
    return type.isArray() || type.isEnum() || !Modifier.isAbstract(type.getModifiers());
  }

  private void visit(Type... types) {
    for (Type type : types) {
      if (!seen.add(type)) {
        continue;
      }
      if (type instanceof Class<?> plain) {
        visitInside(plain);
      } else if (type instanceof ParameterizedType generic) {
        visit(generic.getRawType());
        visit(generic.getActualTypeArguments());
      } else if (type instanceof GenericArrayType array) {
        visit(array.getGenericComponentType());
      } else if (type instanceof WildcardType wildcard) {
        visit(wildcard.getUpperBounds());
      } else if (type instanceof TypeVariable<?> variable) {
        visit(variable.getBounds());
      }
    }
  }

  private void visitInside(Class<?> type) {
    if (type.isArray()) {
      visit(type.getComponentType());
    } else if (!type.isEnum() && !isOfTheJdk(type)) {
      if (type.isSealed()) {
        visit(type.getPermittedSubclasses());
      }
      for (Class<?> c = type; c != null && !isOfTheJdk(c); c = c.getSuperclass()) {
        for (Field field : c.getDeclaredFields()) {
          if ((field.getModifiers() & (Modifier.STATIC | Modifier.TRANSIENT)) == 0) {
            visit(field.getType(), field.getGenericType());
          }
        }
      }
    }
  }

  private static boolean isOfTheJdk(Class<?> type) {
    return type.getName().startsWith("java.");
  }
}
