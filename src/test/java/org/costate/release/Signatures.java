package org.costate.release;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.AnnotationVisitor;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.FieldVisitor;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;

/** Reduces classes to the declarations that a program in another package can use. */
public final class Signatures {
  private Signatures() {}

  /** What a release of these classes would promise. */
  public static ClassFiles promisedBy(ClassFiles classes) {
    Set<String> internal = internalPackages(classes);
    return of(classes.without(name -> internal.contains(ClassFiles.packageOf(name))));
  }

  /** The signatures of every package, whether or not it is marked internal. */
  static ClassFiles of(ClassFiles classes) {
    Set<String> reachable = reachableTypes(classes);
    SortedMap<String, byte[]> signatures = new TreeMap<>();
    classes
        .without(name -> !reachable.contains(name))
        .byName()
        .forEach((name, bytes) -> signatures.put(name, declarations(bytes, reachable)));
    return new ClassFiles(signatures);
  }

  static Set<String> internalPackages(ClassFiles classes) {
    return classes.byName().values().stream()
        .map(ClassHeader::new)
        .filter(header -> header.markedInternal)
        .map(header -> ClassFiles.packageOf(header.name))
        .collect(Collectors.toSet());
  }

  /** A package-private supertype counts too, because its public members are inherited. */
  private static Set<String> reachableTypes(ClassFiles classes) {
    List<ClassHeader> headers = classes.byName().values().stream().map(ClassHeader::new).toList();
    Set<String> reachable = new HashSet<>();
    for (int before = -1; before < reachable.size(); ) {
      before = reachable.size();
      for (ClassHeader type : headers) {
        if (isVisible(type.access)
            && (type.enclosingType == null || reachable.contains(type.enclosingType))) {
          reachable.add(type.name);
        }
        if (reachable.contains(type.name)) {
          reachable.addAll(type.supertypes);
        }
      }
    }
    return reachable;
  }

  private static boolean isVisible(int access) {
    return (access & (Opcodes.ACC_PUBLIC | Opcodes.ACC_PROTECTED)) != 0;
  }

  private static byte[] declarations(byte[] classFile, Set<String> reachable) {
    var writer = new ClassWriter(0);
    new ClassReader(classFile)
        .accept(
            new VisibleMembers(writer, reachable), ClassReader.SKIP_CODE | ClassReader.SKIP_DEBUG);
    return writer.toByteArray();
  }

  private static final class VisibleMembers extends ClassVisitor {
    private final Set<String> reachable;

    VisibleMembers(ClassVisitor next, Set<String> reachable) {
      super(Opcodes.ASM9, next);
      this.reachable = reachable;
    }

    @Override
    public @Nullable FieldVisitor visitField(
        int access, String name, String type, @Nullable String generics, @Nullable Object value) {
      if (isVisible(access)) {
        super.visitField(access, name, type, generics, value).visitEnd();
      }
      return null;
    }

    @Override
    public @Nullable MethodVisitor visitMethod(
        int access,
        String name,
        String type,
        @Nullable String generics,
        String @Nullable [] exceptions) {
      if (isVisible(access)) {
        super.visitMethod(access, name, type, generics, exceptions).visitEnd();
      }
      return null;
    }

    @Override
    public void visitInnerClass(
        String name, @Nullable String outer, @Nullable String simpleName, int access) {
      if (reachable.contains(name)) {
        super.visitInnerClass(name, outer, simpleName, access);
      }
    }

    @Override
    public @Nullable AnnotationVisitor visitAnnotation(String descriptor, boolean visible) {
      return null;
    }
  }
}
