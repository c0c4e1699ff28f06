package org.costate.release;

/** Which way a value travels. A request may come to allow more, and a response only less. */
enum Direction {
  REQUEST,
  RESPONSE
}
