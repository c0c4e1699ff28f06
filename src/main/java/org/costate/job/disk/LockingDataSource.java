package org.costate.job.disk;

import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.Lock;
import javax.sql.DataSource;
import org.springframework.jdbc.datasource.DelegatingDataSource;

/** Holds a lock for as long as a connection is borrowed. The same thread must close it. */
final class LockingDataSource extends DelegatingDataSource {
  private final Lock lock;

  LockingDataSource(DataSource pool, Lock lock) {
    super(pool);
    this.lock = lock;
  }

  @Override
  @SuppressWarnings("LockNotBeforeTry") // Closing the connection unlocks it.
  public Connection getConnection() throws SQLException {
    lock.lock();
    Connection borrowed = null;
    try {
      borrowed = unlockingOnClose(super.getConnection());
      return borrowed;
    } finally {
      if (borrowed == null) {
        lock.unlock();
      }
    }
  }

  private Connection unlockingOnClose(Connection connection) {
    var closed = new AtomicBoolean();
    return (Connection)
        Proxy.newProxyInstance(
            LockingDataSource.class.getClassLoader(),
            new Class<?>[] {Connection.class},
            (proxy, method, arguments) -> {
              try {
                return method.invoke(connection, arguments);
              } catch (InvocationTargetException e) {
                throw e.getTargetException();
              } finally {
                if (method.getName().equals("close") && !closed.getAndSet(true)) {
                  lock.unlock();
                }
              }
            });
  }
}
