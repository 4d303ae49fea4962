<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>sigmaforge</groupId>
    <artifactId>sigmaforge</artifactId>
    <version>0.2.0</version>
    <relativePath>../../pom.xml</relativePath>
  </parent>

  <artifactId>bench</artifactId>
  <description>Drives a device and judges it.</description>

  <dependencies>
    <dependency>
      <groupId>sigmaforge</groupId>
      <artifactId>image</artifactId>
    </dependency>
    <dependency>
      <groupId>sigmaforge</groupId>
      <artifactId>reports</artifactId>
    </dependency>
    <dependency>
      <groupId>org.hdrhistogram</groupId>
      <artifactId>HdrHistogram</artifactId>
    </dependency>
    <dependency>
      <groupId>com.fazecast</groupId>
      <artifactId>jSerialComm</artifactId>
    </dependency>
    <dependency>
      <groupId>org.junit.jupiter</groupId>
      <artifactId>junit-jupiter-api</artifactId>
      <scope>provided</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-javadoc-plugin</artifactId>
        <configuration>
          <sourceFileIncludes>
            <include>**/HilExtension.java</include>
            <include>**/Bench.java</include>
            <include>**/Trial.java</include>
            <include>**/Medium.java</include>
            <include>**/Verdict.java</include>
          </sourceFileIncludes>
          <!-- Where Javadoc, which runs in target/reports/apidocs, finds the classes that these refer to. -->
          <additionalOptions>-sourcepath ../../../src/main/java</additionalOptions>
        </configuration>
      </plugin>
    </plugins>
  </build>
</project>
