<?xml version="1.0" encoding="UTF-8"?>
<!-- Fetches the jars that the tests of clusters need. It is no part of the main build. -->
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <groupId>hps</groupId>
  <artifactId>cluster-test-jars</artifactId>
  <version>1</version>
  <packaging>pom</packaging>

  <properties>
    <!-- .ci/clusters gives the version of Spark's own Hadoop, which hadoop-aws must match. -->
    <hadoop.version>3.4.2</hadoop.version>
    <minicluster.version>3.4.2</minicluster.version>
    <aws.version>2.36.2</aws.version>
  </properties>

  <build>
    <defaultGoal>dependency:copy-dependencies</defaultGoal>
    <plugins>
      <plugin>
        <artifactId>maven-dependency-plugin</artifactId>
        <version>3.8.1</version>
      </plugin>
    </plugins>
  </build>

  <profiles>
    <profile>
      <id>minicluster</id>
      <properties>
        <outputDirectory>${project.build.directory}/minicluster</outputDirectory>
      </properties>
      <dependencies>
        <dependency>
          <groupId>org.apache.hadoop</groupId>
          <artifactId>hadoop-client-minicluster</artifactId>
          <version>${minicluster.version}</version>
        </dependency>
        <dependency>
          <groupId>org.bouncycastle</groupId>
          <artifactId>bcpkix-jdk18on</artifactId>
          <version>1.82</version>
        </dependency>
        <dependency>
          <groupId>javax.xml.bind</groupId>
          <artifactId>jaxb-api</artifactId>
          <version>2.3.1</version>
        </dependency>
        <dependency>
          <groupId>org.slf4j</groupId>
          <artifactId>slf4j-reload4j</artifactId>
          <version>1.7.36</version>
        </dependency>
      </dependencies>
    </profile>

    <profile>
      <id>s3</id>
      <properties>
        <outputDirectory>${project.build.directory}/s3</outputDirectory>
        <!-- Spark has these. -->
        <excludeGroupIds>io.netty,org.slf4j,org.apache.httpcomponents,commons-codec,commons-logging</excludeGroupIds>
      </properties>
      <dependencies>
        <dependency>
          <groupId>org.apache.hadoop</groupId>
          <artifactId>hadoop-aws</artifactId>
          <version>${hadoop.version}</version>
          <exclusions>
            <!-- All of AWS's clients, in 600 MB. Those that follow are enough. -->
            <exclusion>
              <groupId>software.amazon.awssdk</groupId>
              <artifactId>bundle</artifactId>
            </exclusion>
          </exclusions>
        </dependency>
        <dependency>
          <groupId>software.amazon.awssdk</groupId>
          <artifactId>s3-transfer-manager</artifactId>
          <version>${aws.version}</version>
        </dependency>
        <dependency>
          <groupId>software.amazon.awssdk</groupId>
          <artifactId>kms</artifactId>
          <version>${aws.version}</version>
        </dependency>
        <dependency>
          <groupId>software.amazon.awssdk</groupId>
          <artifactId>sts</artifactId>
          <version>${aws.version}</version>
        </dependency>
      </dependencies>
    </profile>
  </profiles>
</project>
