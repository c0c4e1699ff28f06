package org.costate.web.errors;

import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.costate.internal.CallBudget;
import org.costate.job.JobRefusal;
import org.costate.job.disk.DiskFullException;
import org.costate.ode.SolveFailure;
import org.costate.request.InvalidRequest;
import org.costate.request.MalformedRequest;
import org.costate.request.RequestTooLarge;
import org.costate.web.io.SpillBuffer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.core.NestedExceptionUtils;
import org.springframework.dao.DataAccessException;
import org.springframework.transaction.TransactionException;
import org.springframework.web.ErrorResponse;
import org.springframework.web.HttpMediaTypeNotAcceptableException;
import org.springframework.web.bind.annotation.ControllerAdvice;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.method.annotation.MethodArgumentTypeMismatchException;
import org.springframework.web.util.DisconnectedClientHelper;

/** Turns whatever a route throws into a problem document. */
@ControllerAdvice
public final class ProblemAdvice {
  private static final Logger LOG = LoggerFactory.getLogger(ProblemAdvice.class);

  /** A fault that strikes every call is logged this often, or the log would fill the disk. */
  private static final long QUIET_NANOS = Duration.ofMinutes(1).toNanos();

  private static final AtomicLong QUIET_UNTIL = new AtomicLong(System.nanoTime());

  @ExceptionHandler(Exception.class)
  void answer(Exception failure, HttpServletRequest request, HttpServletResponse response)
      throws IOException {
    if (response.isCommitted() && DisconnectedClientHelper.isClientDisconnectedException(failure)) {
      return;
    }
    if (failure instanceof ErrorResponse known) {
      known.getHeaders().forEach((name, all) -> response.setHeader(name, String.join(", ", all)));
    }
    describe(failure, request).send(response);
  }

  static ProblemDocument describe(Exception failure, HttpServletRequest request) {
    String message = String.valueOf(failure.getMessage());
    if (failure instanceof ApiException refusal) {
      return refusal.problem();
    } else if (failure instanceof InvalidRequest invalid) {
      return faultsOf(invalid);
    } else if (failure instanceof MalformedRequest) {
      return ProblemDocument.of(400, message);
    } else if (failure instanceof RequestTooLarge) {
      return ProblemDocument.of(413, message);
    } else if (failure instanceof CallBudget.Exceeded exceeded) {
      return ProblemDocument.of(exceeded.isMemory() ? 413 : 422, message);
    } else if (failure instanceof SolveFailure) {
      return ProblemDocument.of(422, message);
    } else if (failure instanceof JobRefusal refusal) {
      return ProblemDocument.of(statusOf(refusal), message);
    } else if (failure instanceof MethodArgumentTypeMismatchException mismatch) {
      return ApiException.ofParameter(mismatch.getName(), "must be " + kindOf(mismatch)).problem();
    } else if (failure instanceof ErrorResponse known) {
      return routingFault(known, request);
    } else if (failure instanceof DiskFullException) {
      return ProblemDocument.of(
          503, message + " Accepted jobs are safe, and go on when that is mended.");
    } else if (NestedExceptionUtils.getMostSpecificCause(failure)
        instanceof SpillBuffer.NoRoom full) {
      warnRarely(full.toString());
      return ProblemDocument.of(503, String.valueOf(full.getMessage()));
    } else if (isOutage(failure)) {
      warnRarely("The database did not answer: " + message);
      return ProblemDocument.of(
          503, "The database does not answer. Accepted jobs are safe; try again.");
    }
    LOG.error("{} {} failed", request.getMethod(), request.getRequestURI(), failure);
    return failure.getCause() instanceof OutOfMemoryError
        ? ProblemDocument.of(
            503, "The service ran out of memory for this call. Try again, or ask for less.")
        : ProblemDocument.of(500, "The service failed on this call. Its log has the cause.");
  }

  private static void warnRarely(String text) {
    long now = System.nanoTime();
    long until = QUIET_UNTIL.get();
    if (now - until >= 0 && QUIET_UNTIL.compareAndSet(until, now + QUIET_NANOS)) {
      LOG.warn("{}", text);
    }
  }

  public static boolean isOutage(Throwable failure) {
    return failure instanceof DataAccessException || failure instanceof TransactionException;
  }

  private static ProblemDocument faultsOf(InvalidRequest invalid) {
    List<ProblemDocument.Entry> entries =
        invalid.faults().stream()
            .map(fault -> new ProblemDocument.Entry(fault.pointer(), null, fault.detail()))
            .toList();
    ProblemDocument.Entry first = entries.get(0);
    String place = "".equals(first.pointer()) ? "" : first.pointer() + ": ";
    String rest = entries.size() == 1 ? "" : " (and " + (entries.size() - 1) + " more in errors)";
    return ProblemDocument.of(422, place + first.detail() + rest, entries);
  }

  private static int statusOf(JobRefusal refusal) {
    return switch (refusal.reason()) {
      case NOT_FOUND -> 404;
      case KEY_REUSED -> 409;
      case BAD_KEY -> 422;
      case QUEUE_FULL -> 429;
    };
  }

  private static String kindOf(MethodArgumentTypeMismatchException mismatch) {
    Class<?> type = mismatch.getParameter().getParameterType();
    if (type == boolean.class || type == Boolean.class) {
      return "true or false.";
    }
    if (type.isArray()) {
      return "numbers with commas between them.";
    }
    return type == double.class || type == Double.class ? "a number." : "a whole number.";
  }

  private static ProblemDocument routingFault(ErrorResponse fault, HttpServletRequest request) {
    int status = fault.getStatusCode().value();
    if (status == 404) {
      return ProblemDocument.of(status, "There is no such route. /swagger-ui.html lists them all.");
    } else if (status == 405) {
      String allowed = String.join(", ", fault.getHeaders().getOrEmpty("Allow"));
      return ProblemDocument.of(
          status, "This route takes " + allowed + ", not " + request.getMethod() + ".");
    } else if (fault instanceof HttpMediaTypeNotAcceptableException unacceptable) {
      return ProblemDocument.of(
          status, "This route answers with " + unacceptable.getSupportedMediaTypes() + ".");
    }
    String detail = fault.getBody().getDetail();
    return ProblemDocument.of(
        status, detail == null ? ProblemDocument.titleOf(status) + "." : detail);
  }
}
