package org.costate.release;

import java.util.ArrayList;
import java.util.List;
import org.costate.internal.Internal;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.AnnotationVisitor;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/** What a class file says about who can use or extend its class. */
final class ClassHeader extends ClassVisitor {
  final String name;
  final List<String> supertypes = new ArrayList<>();
  int access;
  @Nullable String enclosingType;
  boolean sealed;
  boolean markedInternal;

  ClassHeader(byte[] classFile) {
    super(Opcodes.ASM9);
    var reader = new ClassReader(classFile);
    name = reader.getClassName();
    access = reader.getAccess();
    supertypes.add(reader.getSuperName());
    supertypes.addAll(List.of(reader.getInterfaces()));
    reader.accept(this, ClassReader.SKIP_CODE);
  }

  /** Whether a user may write a subtype. An enum is sealed as soon as a constant has a body. */
  boolean isOpen() {
    return !sealed && (access & (Opcodes.ACC_FINAL | Opcodes.ACC_ENUM)) == 0;
  }

  @Override
  public void visitInnerClass(
      String inner, @Nullable String outer, @Nullable String simpleName, int declaredAccess) {
    if (inner.equals(name)) {
      enclosingType = outer;
      access = declaredAccess;
    }
  }

  @Override
  public void visitPermittedSubclass(String subclass) {
    sealed = true;
  }

  @Override
  public @Nullable AnnotationVisitor visitAnnotation(String descriptor, boolean visible) {
    markedInternal |= descriptor.equals(Type.getDescriptor(Internal.class));
    return null;
  }
}
