<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0"
         xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>org.tfocs</groupId>
    <artifactId>tfocs-parent</artifactId>
    <version>0.1.0-SNAPSHOT</version>
  </parent>

  <artifactId>tfocs-examples</artifactId>
  <description>Worked examples, file readers, plots and the command line.</description>

  <properties>
    <module.name>org.tfocs.examples</module.name>
  </properties>

  <dependencies>
    <dependency>
      <groupId>org.tfocs</groupId>
      <artifactId>tfocs-solvers</artifactId>
    </dependency>
    <dependency>
      <groupId>org.slf4j</groupId>
      <artifactId>slf4j-nop</artifactId>
      <scope>runtime</scope>
    </dependency>
  </dependencies>
</project>
