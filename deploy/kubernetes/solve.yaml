# One solve. The job's pod is the driver, so the job has hps's log and exit status.
apiVersion: batch/v1
kind: Job
metadata:
  name: hps-solve
  namespace: hps
spec:
  backoffLimit: 0
  template:
    spec:
      serviceAccountName: hps
      restartPolicy: Never
      securityContext:
        runAsNonRoot: true
        runAsUser: 185
        fsGroup: 185
      containers:
        - name: driver
          image: &image hps:latest
          imagePullPolicy: IfNotPresent
          env:
            - name: IMAGE
              value: *image
            - name: POD_NAME
              valueFrom:
                fieldRef: {fieldPath: metadata.name}
            - name: POD_IP
              valueFrom:
                fieldRef: {fieldPath: status.podIP}
          command: [/opt/spark/bin/spark-submit]
          args:
            - --master=k8s://https://kubernetes.default.svc
            - --deploy-mode=client
            - --driver-memory=2g
            - --conf=spark.driver.host=$(POD_IP)
            - --conf=spark.kubernetes.namespace=hps
            - --conf=spark.kubernetes.container.image=$(IMAGE)
            # The executors then belong to this pod, and end with it.
            - --conf=spark.kubernetes.driver.pod.name=$(POD_NAME)
            - --conf=spark.kubernetes.executor.volumes.persistentVolumeClaim.data.options.claimName=hps-data
            - --conf=spark.kubernetes.executor.volumes.persistentVolumeClaim.data.mount.path=/data
            # Replace these five with what hps plan gives.
            - --conf=spark.executor.instances=4
            - --conf=spark.executor.cores=4
            - --conf=spark.executor.memory=16g
            - --conf=spark.executor.memoryOverhead=5g
            - --conf=spark.hps.disk=400g
            - local:///opt/hps/hps.jar
            - solve
            - /data/problem.yaml
            - --out=/data/results
          resources:
            requests: {cpu: "1", memory: 3Gi}
            limits: {memory: 3Gi}
          volumeMounts:
            - {name: data, mountPath: /data}
      volumes:
        - name: data
          persistentVolumeClaim: {claimName: hps-data}
