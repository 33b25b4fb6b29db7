<?xml version="1.0" encoding="UTF-8"?>
<!-- A project of your own that uses hps. Run "mvn install -DskipTests" in the repository's root,
     and then "mvn compile exec:exec" here. -->
<project xmlns="http://maven.apache.org/POM/4.0.0"
         xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 http://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <groupId>example</groupId>
  <artifactId>point-source</artifactId>
  <version>1.0</version>

  <properties>
    <project.build.sourceEncoding>UTF-8</project.build.sourceEncoding>
    <maven.compiler.release>17</maven.compiler.release>
  </properties>

  <dependencies>
    <dependency>
      <groupId>hps</groupId>
      <artifactId>hps</artifactId>
      <version>0.1.0</version>
    </dependency>
    <!-- For spark-submit, give these two the scope "provided". -->
    <dependency>
      <groupId>org.apache.spark</groupId>
      <artifactId>spark-sql_2.13</artifactId>
      <version>4.3.0</version>
    </dependency>
    <dependency>
      <groupId>org.scalanlp</groupId>
      <artifactId>breeze_2.13</artifactId>
      <version>2.1.0</version>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-compiler-plugin</artifactId>
        <version>3.14.0</version>
      </plugin>
      <plugin>
        <artifactId>maven-resources-plugin</artifactId>
        <version>3.3.1</version>
      </plugin>
      <plugin>
        <groupId>org.codehaus.mojo</groupId>
        <artifactId>exec-maven-plugin</artifactId>
        <version>3.5.0</version>
        <configuration>
          <executable>${java.home}/bin/java</executable>
          <arguments>
            <!-- What Spark needs of a JVM that spark-submit did not start, and a quiet log. -->
            <argument>@${project.basedir}/../../conf/jvm.options</argument>
            <argument>-Dlog4j2.configurationFile=${project.basedir}/../../conf/log4j2.properties</argument>
            <argument>--class-path</argument>
            <classpath/>
            <argument>example.PointSource</argument>
          </arguments>
        </configuration>
      </plugin>
    </plugins>
  </build>
</project>
