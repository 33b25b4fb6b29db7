# From the project's root, once the jar is built:
#   docker build --file deploy/kubernetes/Dockerfile --tag hps spark-job/target
# Any of Spark's own images will do, of Spark 4 or 3.5, with a Java that docs/platforms.md lists.
ARG SPARK_IMAGE=apache/spark:4.3.0
FROM ${SPARK_IMAGE}

COPY hps.jar /opt/hps/hps.jar
