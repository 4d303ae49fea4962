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

  <artifactId>installed</artifactId>
  <description>Tests of the distribution and the Maven plugin as a user has them, outside the checkout.</description>

  <properties>
    <maven.install.skip>true</maven.install.skip>
    <!-- Surefire runs two test classes at a time. -->
    <forkCount>2</forkCount>
  </properties>

  <!-- These only have to be packaged first. The tests reach them through files and processes. -->
  <dependencies>
    <dependency>
      <groupId>sigmaforge</groupId>
      <artifactId>sigmaforge-maven-plugin</artifactId>
      <version>${project.version}</version>
      <type>pom</type>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>sigmaforge</groupId>
      <artifactId>distribution</artifactId>
      <version>${project.version}</version>
      <type>pom</type>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-jar-plugin</artifactId>
        <configuration>
          <skipIfEmpty>true</skipIfEmpty>
        </configuration>
      </plugin>
      <plugin>
        <artifactId>maven-surefire-plugin</artifactId>
        <executions>
          <!-- `mvn test` packages nothing. -->
          <execution>
            <id>default-test</id>
            <phase>integration-test</phase>
          </execution>
        </executions>
        <configuration>
          <systemPropertyVariables>
            <sigmaforge.version>${project.version}</sigmaforge.version>
            <outer.maven>${maven.home}</outer.maven>
            <outer.repository>${settings.localRepository}</outer.repository>
            <outer.mode>offline=${settings.offline}</outer.mode>
          </systemPropertyVariables>
        </configuration>
      </plugin>
    </plugins>
  </build>
</project>
