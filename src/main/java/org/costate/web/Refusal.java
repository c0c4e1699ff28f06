package org.costate.web;

import java.util.List;

/** Ends a call with a problem document. */
final class Refusal extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final transient ProblemDocument problem;

  Refusal(int status, String detail) {
    this(ProblemDocument.of(status, detail));
  }

  Refusal(ProblemDocument problem) {
    super(problem.detail(), null, false, false);
    this.problem = problem;
  }

  /** A query parameter, header or multipart part that is wrong. */
  static Refusal ofParameter(String name, String detail) {
    return new Refusal(
        ProblemDocument.of(
            400, name + ": " + detail, List.of(new ProblemDocument.Entry(null, name, detail))));
  }

  ProblemDocument problem() {
    return problem;
  }
}
