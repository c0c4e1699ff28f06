package org.costate.job;

import java.util.List;

class PostgresStorageTest extends StorageSuite {
  @Override
  List<String> database() {
    return Postgres.create().arguments();
  }
}
