package org.costate.web;

import java.util.List;

/** Ends a call with a problem document. */
final class Refusal extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final transient Problem problem;

  Refusal(int status, String detail) {
    this(Problem.of(status, detail));
  }

  Refusal(Problem problem) {
    super(problem.detail(), null, false, false);
    this.problem = problem;
  }

  /** A query parameter, header or multipart part that is wrong. */
  static Refusal ofParameter(String name, String detail) {
    return new Refusal(
        Problem.of(400, name + ": " + detail, List.of(new Problem.Entry(null, name, detail))));
  }

  Problem problem() {
    return problem;
  }
}
