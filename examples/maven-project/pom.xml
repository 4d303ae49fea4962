<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <groupId>com.example</groupId>
  <artifactId>lift</artifactId>
  <version>1.0</version>
  <description>An application with a generated filter. Run `mvn install` in Sigmaforge, then `mvn verify` here.</description>

  <properties>
    <maven.compiler.release>17</maven.compiler.release>
    <project.build.sourceEncoding>UTF-8</project.build.sourceEncoding>
    <sigmaforge.version>0.2.0</sigmaforge.version>
  </properties>

  <dependencies>
    <dependency>
      <groupId>sigmaforge</groupId>
      <artifactId>runtime-lite</artifactId>
      <version>${sigmaforge.version}</version>
    </dependency>
    <dependency>
      <groupId>sigmaforge</groupId>
      <artifactId>bench</artifactId>
      <version>${sigmaforge.version}</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.junit.jupiter</groupId>
      <artifactId>junit-jupiter</artifactId>
      <version>5.14.2</version>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <groupId>sigmaforge</groupId>
        <artifactId>sigmaforge-maven-plugin</artifactId>
        <version>${sigmaforge.version}</version>
        <configuration>
          <packageName>com.example.lift</packageName>
          <mainClass>com.example.lift.Altimeter</mainClass>
          <jvmOptions>
            <option>-XX:+UseSerialGC</option>
            <option>-Xmx16m</option>
          </jvmOptions>
        </configuration>
        <executions>
          <execution>
            <goals>
              <goal>generate</goal>
              <goal>image</goal>
            </goals>
          </execution>
        </executions>
      </plugin>
      <!-- Runs the tests named *IT, once the image is linked. -->
      <plugin>
        <artifactId>maven-failsafe-plugin</artifactId>
        <version>3.5.4</version>
        <configuration>
          <useModulePath>false</useModulePath>
        </configuration>
        <executions>
          <execution>
            <goals>
              <goal>integration-test</goal>
              <goal>verify</goal>
            </goals>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <artifactId>maven-compiler-plugin</artifactId>
        <version>3.14.1</version>
      </plugin>
      <plugin>
        <artifactId>maven-resources-plugin</artifactId>
        <version>3.3.1</version>
      </plugin>
      <plugin>
        <artifactId>maven-surefire-plugin</artifactId>
        <version>3.5.4</version>
      </plugin>
      <plugin>
        <artifactId>maven-jar-plugin</artifactId>
        <version>3.4.2</version>
      </plugin>
    </plugins>
  </build>
</project>
