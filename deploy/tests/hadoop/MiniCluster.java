import java.io.File;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Scanner;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FsShell;
import org.apache.hadoop.hdfs.MiniDFSCluster;
import org.apache.hadoop.yarn.conf.YarnConfiguration;
import org.apache.hadoop.yarn.server.MiniYARNCluster;

/**
 * HDFS and YARN on loopback, in the working folder. It writes the clients' settings to conf/, and
 * runs until its input ends. Each line of input is a command of {@code hdfs dfs} with tabs between
 * its words, and is answered by its status.
 */
public final class MiniCluster {
  private static final List<String> FOR_CLIENTS =
      List.of(
          "fs.defaultFS",
          "dfs.replication",
          YarnConfiguration.RM_ADDRESS,
          YarnConfiguration.RM_SCHEDULER_ADDRESS,
          YarnConfiguration.RM_WEBAPP_ADDRESS);

  public static void main(String[] arguments) {
    try {
      serve();
      System.exit(0);
    } catch (Throwable e) {
      // Hadoop's threads would keep the process alive.
      e.printStackTrace();
      System.exit(1);
    }
  }

  private static void serve() throws Exception {
    Configuration conf = settings();
    try (MiniDFSCluster hdfs =
            new MiniDFSCluster.Builder(conf, new File("hdfs").getAbsoluteFile()).build();
        MiniYARNCluster yarn = new MiniYARNCluster("yarn", 1, 1, 1)) {
      yarn.init(conf);
      yarn.start();
      if (!yarn.waitForNodeManagersToConnect(120_000)) {
        throw new IllegalStateException("the node manager did not register");
      }
      writeForClients(yarn.getConfig());
      System.out.println("ready");
      FsShell shell = new FsShell(hdfs.getConfiguration(0));
      for (var lines = new Scanner(System.in); lines.hasNextLine(); ) {
        System.out.println(shell.run(lines.nextLine().split("\t")));
      }
    }
  }

  private static Configuration settings() {
    Configuration conf = new YarnConfiguration();
    conf.set("dfs.replication", "1");
    conf.set("yarn.resourcemanager.hostname", "127.0.0.1");
    conf.set("yarn.nodemanager.hostname", "127.0.0.1");
    // The mini cluster otherwise turns the checks of memory off.
    conf.set("yarn.minicluster.control-resource-monitoring", "true");
    conf.set("yarn.nodemanager.pmem-check-enabled", "true");
    conf.set("yarn.nodemanager.vmem-check-enabled", "false");
    conf.set("yarn.nodemanager.container-monitor.interval-ms", "500");
    conf.set("yarn.minicluster.yarn.nodemanager.resource.memory-mb", "8192");
    // Rounding a container up would hide a request that is too small.
    conf.set("yarn.scheduler.minimum-allocation-mb", "1");
    conf.set("yarn.resourcemanager.nodemanagers.heartbeat-interval-ms", "200");
    conf.set("yarn.nodemanager.disk-health-checker.enable", "false");
    conf.set("yarn.nodemanager.env-whitelist", "JAVA_HOME,PATH,LANG,SPARK_LOCAL_IP");
    conf.set("yarn.scheduler.capacity.root.queues", "default");
    conf.set("yarn.scheduler.capacity.root.default.capacity", "100");
    conf.set("yarn.scheduler.capacity.maximum-am-resource-percent", "1");
    return conf;
  }

  private static void writeForClients(Configuration cluster) throws Exception {
    Configuration client = new Configuration(false);
    FOR_CLIENTS.forEach(key -> client.set(key, cluster.get(key)));
    Path folder = Files.createDirectories(Path.of("conf"));
    for (String name : List.of("core-site.xml", "yarn-site.xml")) {
      try (OutputStream out = Files.newOutputStream(folder.resolve(name))) {
        client.writeXml(out);
      }
    }
  }
}
