<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>org.lanspan</groupId>
    <artifactId>bundles</artifactId>
    <version>0.2.0</version>
    <relativePath>../../bundles</relativePath>
  </parent>

  <artifactId>com.example.greeter</artifactId>
  <description>A third party's bundle, which tests deliver by a live update. It is not shipped.</description>

  <dependencies>
    <dependency>
      <groupId>org.lanspan</groupId>
      <artifactId>org.lanspan.api</artifactId>
      <version>${project.version}</version>
    </dependency>
  </dependencies>
</project>
