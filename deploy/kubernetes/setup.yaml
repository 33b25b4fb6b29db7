# What a solve needs in a namespace of its own: leave to make pods, and a shared volume.
apiVersion: v1
kind: Namespace
metadata:
  name: hps
---
apiVersion: v1
kind: ServiceAccount
metadata:
  name: hps
  namespace: hps
---
apiVersion: rbac.authorization.k8s.io/v1
kind: Role
metadata:
  name: hps
  namespace: hps
rules:
  - apiGroups: [""]
    resources: [pods, services, configmaps, persistentvolumeclaims]
    verbs: [create, get, list, watch, update, patch, delete, deletecollection]
---
apiVersion: rbac.authorization.k8s.io/v1
kind: RoleBinding
metadata:
  name: hps
  namespace: hps
roleRef:
  apiGroup: rbac.authorization.k8s.io
  kind: Role
  name: hps
subjects:
  - kind: ServiceAccount
    name: hps
    namespace: hps
---
# For problems, grids, results and stores. Every pod mounts it at /data, as user 185.
apiVersion: v1
kind: PersistentVolumeClaim
metadata:
  name: hps-data
  namespace: hps
spec:
  accessModes: [ReadWriteMany]
  resources:
    requests:
      storage: 100Gi
