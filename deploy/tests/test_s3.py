"""Every file on a local S3 server, of which Spark knows only through spark.hadoop.* settings."""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import boto3  # type: ignore[import-not-found, import-untyped, unused-ignore]
import pytest
from moto.server import ThreadedMotoServer  # type: ignore[import-not-found, import-untyped, unused-ignore]

from .problems import SolvedProblem
from .programs import HADOOP_JARS, Settings, run, submit

BUCKET = "runs"
REGION = "us-east-1"
KEY = "dummy"


@pytest.fixture
def endpoint(monkeypatch: pytest.MonkeyPatch) -> Iterator[str]:
    monkeypatch.setenv("AWS_EC2_METADATA_DISABLED", "true")
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    server = ThreadedMotoServer("127.0.0.1", port=0, verbose=False)
    server.start()
    yield f"http://127.0.0.1:{server.get_host_and_port()[1]}"
    server.stop()


@pytest.fixture
def s3(endpoint: str) -> Any:
    client = boto3.client(
        "s3", REGION, endpoint_url=endpoint, aws_access_key_id=KEY, aws_secret_access_key=KEY
    )
    client.create_bucket(Bucket=BUCKET)
    return client


def connector(endpoint: str) -> Settings:
    s3a = {
        "endpoint": endpoint,
        "endpoint.region": REGION,
        "path.style.access": "true",
        "connection.ssl.enabled": "false",
        "aws.credentials.provider": "org.apache.hadoop.fs.s3a.SimpleAWSCredentialsProvider",
        "access.key": KEY,
        "secret.key": KEY,
    }
    return {
        "spark.jars": ",".join(map(str, (HADOOP_JARS / "s3").iterdir())),
        **{f"spark.hadoop.fs.s3a.{key}": value for key, value in s3a.items()},
    }


def test_problem_grid_store_and_results_lie_in_a_bucket(
    endpoint: str, s3: Any, grid_problem: SolvedProblem, standalone: str, tmp_path: Path
) -> None:
    for file in [grid_problem.file, *grid_problem.data]:
        s3.put_object(Bucket=BUCKET, Key=file.name, Body=file.read_bytes())
    home = f"s3a://{BUCKET}"
    settings = {
        **connector(endpoint),
        "spark.hadoop.hadoop.tmp.dir": str(tmp_path),
        "spark.cores.max": "2",
        "spark.executor.memory": "512m",
    }
    files = [f"{home}/problem.yaml", f"--store={home}/store", f"--out={home}/results"]
    run(submit(standalone, settings, "solve", *files))

    points = s3.get_object(Bucket=BUCKET, Key="results/points.csv")["Body"].read().decode()
    grid_problem.assert_same_answer(points)
    keys = [entry["Key"] for entry in s3.list_objects_v2(Bucket=BUCKET)["Contents"]]
    assert [key for key in keys if re.fullmatch("store/.*/complete.json", key)]
    assert not [key for key in keys if "draft" in key or "scratch" in key]
