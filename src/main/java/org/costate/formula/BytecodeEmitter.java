package org.costate.formula;

import java.util.HashMap;
import java.util.Map;
import org.costate.formula.Program.Output;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/**
 * Writes one part of a schedule as a subclass of {@link Kernel}. No user's text enters the class.
 */
final class BytecodeEmitter {
  private static final String KERNEL = Type.getInternalName(Kernel.class);
  private static final int TIME = 1;
  private static final int FIRST_PORT = 3;
  private static final int OUT = 7;
  private static final int SUM = 8;
  private static final int SCRATCH = 9;

  private final Graph graph;
  private final KernelSchedule schedule;
  private final KernelSchedule.Part part;
  private final ClassWriter writer = new ClassWriter(ClassWriter.COMPUTE_MAXS);
  private final MethodVisitor code;
  private final Map<Integer, Integer> locals = new HashMap<>();

  BytecodeEmitter(Graph graph, KernelSchedule schedule, KernelSchedule.Part part) {
    this.graph = graph;
    this.schedule = schedule;
    this.part = part;
    writer.visit(Opcodes.V17, Opcodes.ACC_FINAL, KERNEL + "Compiled", null, KERNEL, null);
    code = writer.visitMethod(Opcodes.ACC_PUBLIC, "run", "(D[D[D[D[D[D[D)V", null, null);
  }

  byte[] classFile() {
    code.visitCode();
    if (schedule.scratchSize() > 0) {
      code.visitVarInsn(Opcodes.ALOAD, 0);
      code.visitFieldInsn(Opcodes.GETFIELD, KERNEL, "scratch", "[D");
      code.visitVarInsn(Opcodes.ASTORE, SCRATCH);
    }
    part.outputs().forEach(this::write);
    for (int id : part.operations()) {
      if (schedule.scratchIndex(id) != Graph.NONE) {
        element(SCRATCH, schedule.scratchIndex(id));
        push(id);
        code.visitInsn(Opcodes.DASTORE);
      }
    }
    finish(code);
    MethodVisitor constructor = writer.visitMethod(Opcodes.ACC_PUBLIC, "<init>", "()V", null, null);
    constructor.visitCode();
    constructor.visitVarInsn(Opcodes.ALOAD, 0);
    constructor.visitMethodInsn(Opcodes.INVOKESPECIAL, KERNEL, "<init>", "()V", false);
    finish(constructor);
    writer.visitEnd();
    return writer.toByteArray();
  }

  private static void finish(MethodVisitor method) {
    method.visitInsn(Opcodes.RETURN);
    method.visitMaxs(0, 0);
    method.visitEnd();
  }

  private void write(Output output) {
    element(output.adds() ? SUM : OUT, output.index());
    if (output.adds()) {
      code.visitInsn(Opcodes.DUP2);
      code.visitInsn(Opcodes.DALOAD);
    }
    push(output.node());
    if (output.adds()) {
      code.visitInsn(Opcodes.DADD);
    }
    code.visitInsn(Opcodes.DASTORE);
  }

  private void push(int id) {
    Op op = graph.op(id);
    Integer local = locals.get(id);
    if (local != null) {
      code.visitVarInsn(Opcodes.DLOAD, local);
    } else if (op == Op.CONSTANT) {
      code.visitLdcInsn(graph.value(id));
    } else if (op == Op.TIME) {
      code.visitVarInsn(Opcodes.DLOAD, TIME);
    } else if (op == Op.INPUT) {
      element(FIRST_PORT + graph.operand(id, 0), graph.operand(id, 1));
      code.visitInsn(Opcodes.DALOAD);
    } else if (schedule.partOf(id) != part.number()) {
      element(SCRATCH, schedule.scratchIndex(id));
      code.visitInsn(Opcodes.DALOAD);
    } else {
      compute(id, op);
    }
  }

  private void compute(int id, Op op) {
    for (int k = 0; k < op.arity; k++) {
      push(graph.operand(id, k));
    }
    switch (op) {
      case ADD -> code.visitInsn(Opcodes.DADD);
      case SUBTRACT -> code.visitInsn(Opcodes.DSUB);
      case MULTIPLY -> code.visitInsn(Opcodes.DMUL);
      case DIVIDE -> code.visitInsn(Opcodes.DDIV);
      case NEGATE -> code.visitInsn(Opcodes.DNEG);
      default ->
          code.visitMethodInsn(
              Opcodes.INVOKESTATIC,
              Type.getInternalName(KernelMath.class),
              op.methodName(),
              "(" + "D".repeat(op.arity) + ")D",
              false);
    }
    if (schedule.uses(id) > 1) {
      int local = SCRATCH + 1 + 2 * locals.size();
      locals.put(id, local);
      code.visitInsn(Opcodes.DUP2);
      code.visitVarInsn(Opcodes.DSTORE, local);
    }
  }

  private void element(int array, int index) {
    code.visitVarInsn(Opcodes.ALOAD, array);
    if (index <= Short.MAX_VALUE) {
      code.visitIntInsn(Opcodes.SIPUSH, index);
    } else {
      code.visitLdcInsn(index);
    }
  }
}
