package hps.internal.runtime.serve;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import hps.error.BadInputException;
import hps.internal.input.format.ConfinedFiles;
import hps.internal.runtime.hadoop.HadoopFiles;
import hps.testing.TestSpark;
import java.io.IOException;
import java.net.Socket;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class GuardsTest {
  private static final String TOKEN = "a-token-for-this-test";

  @TempDir Path folder;

  @Test
  void anAddressOtherThanLoopbackNeedsAProperToken() {
    for (String token : new String[] {null, "", "short"}) {
      String message =
          assertThrows(BadInputException.class, () -> new Access("0.0.0.0", token)).getMessage();
      assertTrue(message.contains("token"), message);
    }
  }

  @Test
  void withATokenOnlyHealthIsOpen() throws IOException {
    Access access = new Access("127.0.0.1", TOKEN);
    try (Running running =
        new Running(
            new Service(
                TestSpark.context(),
                access,
                0,
                ConfinedFiles.at(new HadoopFiles(), null),
                Limits.defaults()))) {
      Client client = running.client();
      for (Route route : Route.values()) {
        String path = route.path.substring("/v1/".length()).replace("{name}", "plate");
        assertEquals(
            route == Route.HEALTH ? 200 : 401, client.send(route.method, path, "").status(), path);
      }
      client.get("solvers", "Authorization", "Bearer " + TOKEN + "x").isRefusal(401, "token");
      client.get("solvers", "Authorization", TOKEN).isRefusal(401, "Bearer");
      client.get("solvers", "Authorization", "Bearer " + TOKEN).ok();
    }
  }

  @Test
  void withoutATokenWebPagesAndWithoutARootFilesAreRefused() throws IOException {
    try (Running running = Running.with(ConfinedFiles.at(new HadoopFiles(), null))) {
      Client client = running.client();
      client.get("solvers", "Origin", "https://site.example").isRefusal(403, "web pages");
      client.get("solvers", "Origin", "null").isRefusal(403, "web pages");
      assertEquals("403", statusWithHost(client.service(), "localhost.site.example"));
      assertEquals("200", statusWithHost(client.service(), "localhost:9"));

      client.build("plate", Client.LAPLACE + "sources: {file: s.csv}").isRefusal(400, "--root");
      client.send("PUT", "solvers/plate?store=true", Client.LAPLACE).isRefusal(400, "--root");
    }
  }

  @Test
  void aNameThatBreaksThePathIsRefusedWithTheRuleForNames() throws IOException {
    try (Running running = Running.with(ConfinedFiles.at(new HadoopFiles(), null))) {
      for (String name : new String[] {"a%2Fb", "a%25b", "a%5Cb"}) {
        running.client().get("solvers/" + name).isRefusal(400, "a-z, 0-9");
      }
    }
  }

  /** Java's client does not let a caller set this header. */
  private static String statusWithHost(URI service, String host) throws IOException {
    try (Socket socket = new Socket(service.getHost(), service.getPort())) {
      String request = "GET /v1/solvers HTTP/1.1\r\nHost: " + host + "\r\n\r\n";
      socket.getOutputStream().write(request.getBytes(StandardCharsets.US_ASCII));
      return new String(socket.getInputStream().readNBytes(12), StandardCharsets.US_ASCII)
          .substring("HTTP/1.1 ".length());
    }
  }

  @Test
  void namesThatLeaveTheRootAreRefused() throws IOException {
    Path inside = Files.createDirectories(folder.resolve("root/data")).getParent();
    Path beside = Files.createDirectory(folder.resolve("root-beside"));
    Path outside = Files.writeString(beside.resolve("v.txt"), "1");
    Path own = Files.writeString(inside.resolve("v.txt"), "1");
    Files.createSymbolicLink(inside.resolve("file"), outside);
    Files.createSymbolicLink(inside.resolve("folder"), beside);
    Files.createSymbolicLink(inside.resolve("dangling"), beside.resolve("absent"));
    Files.createSymbolicLink(inside.resolve("alias"), own);
    ConfinedFiles root = ConfinedFiles.at(new HadoopFiles(), inside.toString());
    for (String name :
        List.of(
            "../root-beside/v.txt",
            outside.toString(),
            outside.toUri().toString(),
            "mock://store/v.txt",
            "file",
            "folder/v.txt",
            "folder/absent",
            "folder/../root-beside/v.txt",
            "dangling")) {
      assertThrows(BadInputException.class, () -> root.resolve(null, name), name);
    }
    for (String name : List.of("v.txt", "data/../v.txt", "alias", own.toString())) {
      root.open(root.resolve(null, name)).close();
    }

    // A task opens the file long after its name was resolved.
    String location = root.resolve(null, "alias");
    Files.delete(inside.resolve("alias"));
    Files.createSymbolicLink(inside.resolve("alias"), outside);
    assertThrows(BadInputException.class, () -> root.open(location));
  }

  @Test
  void aRootOnAnotherFileSystemHoldsOnlyWhatIsBelowIt() {
    ConfinedFiles root = ConfinedFiles.at(new HadoopFiles(), "mock://store/root");
    assertEquals("mock://store/root/v.npy", root.resolve(null, "data/../v.npy"));
    for (String name :
        List.of("../v.npy", "/v.npy", "mock://store/root/../v.npy", "mock://store/rootless")) {
      assertThrows(BadInputException.class, () -> root.resolve(null, name), name);
    }
  }
}
