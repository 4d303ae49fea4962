<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>sigmaforge</groupId>
    <artifactId>sigmaforge</artifactId>
    <version>0.2.0</version>
  </parent>

  <artifactId>codegen</artifactId>
  <description>A model and a recipe to Java source.</description>

  <dependencies>
    <dependency>
      <groupId>sigmaforge</groupId>
      <artifactId>modeldsl</artifactId>
    </dependency>
    <dependency>
      <groupId>sigmaforge</groupId>
      <artifactId>runtime-lite</artifactId>
    </dependency>
    <dependency>
      <groupId>com.palantir.javapoet</groupId>
      <artifactId>javapoet</artifactId>
    </dependency>
    <dependency>
      <groupId>org.hipparchus</groupId>
      <artifactId>hipparchus-core</artifactId>
    </dependency>
  </dependencies>

  <build>
    <resources>
      <!-- The runtime's sources travel with the generator, for standalone output. -->
      <resource>
        <directory>../runtime-lite/src/main/java</directory>
        <targetPath>sigmaforge/codegen/runtime-sources</targetPath>
        <includes>
          <include>sigmaforge/**/*.java</include>
        </includes>
      </resource>
    </resources>
  </build>
</project>
