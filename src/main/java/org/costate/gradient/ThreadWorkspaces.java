package org.costate.gradient;

import java.util.IdentityHashMap;
import org.costate.model.CompiledModel;

/** One thread's workspaces. An equilibration has its own, as its tape outlives the main solve. */
final class ThreadWorkspaces {
  /** Experiments seldom differ in their equations, and more workspaces would only hold memory. */
  private static final int MAX_MODELS = 8;

  private final IdentityHashMap<CompiledModel, SolveWorkspace> main = new IdentityHashMap<>();
  private final IdentityHashMap<CompiledModel, SolveWorkspace> equilibrating =
      new IdentityHashMap<>();
  private final long maxBytes;

  ThreadWorkspaces(long maxBytes) {
    this.maxBytes = maxBytes;
  }

  SolveWorkspace of(CompiledModel model, boolean equilibration) {
    IdentityHashMap<CompiledModel, SolveWorkspace> known = equilibration ? equilibrating : main;
    SolveWorkspace workspace = known.get(model);
    if (workspace == null) {
      if (known.size() == MAX_MODELS) {
        known.clear();
      }
      workspace = new SolveWorkspace(model, maxBytes);
      known.put(model, workspace);
    }
    return workspace;
  }
}
