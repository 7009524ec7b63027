package dev.edidprog;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.Stream;

/** A real PostgreSQL of a test's own, on 127.0.0.1, with a user edidprog who is no superuser. */
public final class Postgres implements AutoCloseable {
  public static final String PASSWORD = "s3cret pässword&%";

  private final Scratch scratch;
  private final Path programs;
  private final Path data;
  private final int port = freePort();
  private final List<String> asOwner;
  private Child server;

  public Postgres(Path programs) throws IOException {
    this.programs = programs;
    // Not in the checkout, which the server's account may be unable to enter.
    scratch = new Scratch(Files.createTempDirectory("edidprog-postgres"));
    data = Files.createDirectory(scratch.path().resolve("data"));
    Path password = Files.writeString(scratch.path().resolve("password"), "admin");
    // The server refuses to run as root.
    boolean root = (int) Files.getAttribute(data, "unix:uid") == 0;
    asOwner =
        root
            ? List.of("setpriv", "--reuid=nobody", "--regid=nogroup", "--clear-groups")
            : List.of();
    if (root) {
      new Child(scratch.path(), "chown", "-R", "nobody", scratch.path()).done();
    }
    List<String> options = List.of("-E", "UTF8", "--no-locale", "--no-sync", "-A", "scram-sha-256");
    run(programs.resolve("initdb"), data, "-U", "admin", "--pwfile", password, options).done();
    start();
    sql("postgres", "CREATE USER edidprog PASSWORD '" + PASSWORD + "'");
  }

  /** Where Debian keeps the server's programs. */
  public static Optional<Path> programs() {
    try (Stream<Path> versions = Files.list(Path.of("/usr/lib/postgresql"))) {
      return versions
          .map(version -> version.resolve("bin"))
          .filter(bin -> Files.exists(bin.resolve("initdb")))
          .max(Path::compareTo);
    } catch (IOException absent) {
      return Optional.empty();
    }
  }

  /** Below the ports that the kernel hands out, so that it stays free while the server is down. */
  private static int freePort() {
    while (true) {
      int port = 20_000 + new Random().nextInt(10_000);
      try (ServerSocket free = new ServerSocket(port, 1, InetAddress.getByName("127.0.0.1"))) {
        return free.getLocalPort();
      } catch (IOException inUse) {
        // Try another.
      }
    }
  }

  private Child run(Object... command) {
    return new Child(scratch.path(), asOwner, List.of(command));
  }

  public void start() {
    server = run(programs.resolve("postgres"), "-D", data, "-h", "127.0.0.1", "-k", "", "-p", port);
    Child.await(
        () -> {
          if (!server.isAlive()) {
            throw new IllegalStateException("PostgreSQL did not start: " + server.err());
          }
          try (Connection connection = connect("postgres")) {
            return connection.isValid(0);
          } catch (SQLException notYet) {
            return false;
          }
        });
  }

  /** SIGKILL for each of its processes. */
  public void kill() {
    signal("STOP");
    signal("KILL");
    server.exit();
  }

  /** The first process first, so that after a STOP it starts no other. */
  public void signal(String name) {
    List<ProcessHandle> children = ProcessHandle.of(server.pid()).orElseThrow().children().toList();
    server.signal(name);
    List<Long> pids = children.stream().map(ProcessHandle::pid).toList();
    new Child(scratch.path(), "sh", "-c", "kill -" + name + " \"$@\"", "sh", pids).exit();
  }

  /** Turns TLS on, with a certificate for 127.0.0.1, which it gives. */
  public Path offerTls() throws IOException {
    Path key = data.resolve("server.key");
    Path certificate = data.resolve("server.crt");
    String request =
        "openssl req -x509 -newkey rsa:2048 -nodes -subj /CN=line -addext subjectAltName=IP:127.0.0.1";
    run(List.of(request.split(" ")), "-keyout", key, "-out", certificate).done();
    Files.setPosixFilePermissions(key, PosixFilePermissions.fromString("rw-------"));
    sql("postgres", "ALTER SYSTEM SET ssl = on");
    sql("postgres", "SELECT pg_reload_conf()");
    Child.await(() -> sql("postgres", "SHOW ssl").equals(List.of("on")));
    return certificate;
  }

  /** Makes a database, or empties it. */
  public void create(String database) {
    sql("postgres", "DROP DATABASE IF EXISTS " + database + " WITH (FORCE)");
    sql("postgres", "CREATE DATABASE " + database + " OWNER edidprog");
  }

  public String url(String database) {
    return "postgresql://edidprog@127.0.0.1:" + port + "/" + database;
  }

  /** A station's [line] table. The password file goes into {@code folder}. */
  public String table(String database, int block, Path folder) {
    try {
      Path file = Files.createDirectories(folder).resolve("line.password");
      Files.writeString(file, PASSWORD + "\n");
      return "[line]\ndatabase = '%s'\npassword_file = '%s'\nblock = %d\n"
          .formatted(url(database), file, block);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private Connection connect(String database) throws SQLException {
    String url = "jdbc:postgresql://127.0.0.1:" + port + "/" + database;
    return DriverManager.getConnection(url, "admin", "admin");
  }

  /** Runs a statement as the superuser, and gives the first column of its rows. */
  public List<String> sql(String database, String sql) {
    List<String> column = new ArrayList<>();
    try (Connection connection = connect(database);
        Statement statement = connection.createStatement()) {
      if (statement.execute(sql)) {
        for (ResultSet row = statement.getResultSet(); row.next(); ) {
          column.add(row.getString(1));
        }
      }
      return column;
    } catch (SQLException e) {
      throw new IllegalStateException(e.getMessage(), e);
    }
  }

  @Override
  public void close() {
    if (server.isAlive()) {
      signal("CONT");
      server.signal("QUIT");
      server.exit();
    }
    scratch.close();
  }
}
