"""The client behind a real nginx, which the tests start on loopback."""

import contextlib
import os
import shutil
import socket
import subprocess

import pytest
from support import assert_same, carry_on, eventually, freeze, make, make_vec

import rlrhpp

NGINX = shutil.which("nginx") or shutil.which("nginx", path="/usr/sbin")
pytestmark = pytest.mark.skipif(not NGINX, reason="nginx is not installed")

CONFIG = """
daemon off;
master_process off;
pid nginx.pid;
events {}
http {
    access_log off;
    client_body_temp_path temp;
    fastcgi_temp_path temp;
    proxy_temp_path temp;
    scgi_temp_path temp;
    uwsgi_temp_path temp;
    server {
        listen %s %s;
        %s
    }
}
"""


def accepts(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


@pytest.fixture
def nginx(tmp_path):
    """Starts nginx with the directives of one server, and returns its address."""
    with contextlib.ExitStack() as stack:

        def start(directives, protocol="http2"):
            with socket.create_server(("127.0.0.1", 0)) as free:
                port = free.getsockname()[1]
            address = f"127.0.0.1:{port}"
            config = tmp_path / "nginx.conf"
            config.write_text(CONFIG % (address, protocol, directives))
            command = [NGINX, "-p", tmp_path, "-c", config, "-e", "stderr"]
            process = stack.enter_context(subprocess.Popen(command))
            stack.callback(process.kill)
            eventually(lambda: process.poll() is not None or accepts(port))
            assert process.poll() is None
            return address

        yield start


def passing_to(backend, more=""):
    return f"location / {{ grpc_pass {backend}; {more} }}"


def test_episodes_pass_with_large_messages_a_token_and_tls(nginx, serve, certificate, tmp_path):
    cert, key = certificate
    (tmp_path / "token").write_text("sesame")
    _, backend = serve("--token-file", tmp_path / "token")
    keys = f"ssl_certificate {cert}; ssl_certificate_key {key};"
    address = nginx(keys + passing_to(backend, "client_max_body_size 0;"), "ssl http2")

    options = {"agents": 40, "path_length": 500}
    proxied = make_vec(4, address=address, token="sesame", tls=cert, **options)
    direct = make_vec(4, **options)
    assert_same(proxied.reset(seed=1), direct.reset(seed=1))
    assert_same(carry_on(proxied), carry_on(direct))
    with pytest.raises(rlrhpp.RefusedError, match="environment 0"):
        proxied.restore([os.urandom(500_000)] * 4)
    assert proxied.snapshot() == direct.snapshot()

    with pytest.raises(rlrhpp.RefusedError, match='did you mean "agents"'):
        make(address=address, token="sesame", tls=cert, agnets=3)
    with pytest.raises(rlrhpp.ServerError, match="token is missing or wrong"):
        make(address=address, token="barley", tls=cert)
    with pytest.raises(rlrhpp.ServerError, match="if it uses TLS"):
        make(address=address, token="sesame")


@pytest.mark.parametrize(
    ("directives", "protocol", "cause"),
    [
        ("return 404;", "http2", "HTTP status 404.*grpc_pass"),
        ("return 401;", "http2", "HTTP status 401"),
        ("default_type text/html; return 200 '<html>';", "http2", "'text/html', not gRPC"),
        ("return 404;", "", "HTTP/2"),
    ],
)
def test_a_server_without_grpc_is_named(nginx, directives, protocol, cause):
    with pytest.raises(rlrhpp.ServerError, match=cause) as caught:
        make(address=nginx(directives, protocol), timeout=2)
    assert "TLS" not in str(caught.value) or not protocol


def test_tls_without_http2_is_named(nginx, certificate):
    cert, key = certificate
    address = nginx(f"ssl_certificate {cert}; ssl_certificate_key {key};", "ssl")
    with pytest.raises(rlrhpp.ServerError, match="HTTP/2"):
        make(address=address, tls=cert)


def test_a_missing_backend_is_named(nginx):
    address = nginx(passing_to("unix:/dev/null/absent"))
    with pytest.raises(rlrhpp.ServerError, match=r"HTTP status 502.*cannot reach the server"):
        make(address=address)


def test_the_limit_on_a_body_is_named(nginx, serve):
    env = make(address=nginx(passing_to(serve()[1], "client_max_body_size 2k;")), steps=1000)
    env.reset(seed=0)
    with pytest.raises(rlrhpp.ServerError, match="client_max_body_size"):
        carry_on(env, 100)


def test_a_timeout_of_the_proxy_is_named(nginx, serve):
    process, backend = serve()
    env = make(address=nginx(passing_to(backend, "grpc_read_timeout 1s;")))
    env.reset(seed=0)
    freeze(process)
    with pytest.raises(rlrhpp.ServerError, match="grpc_read_timeout"):
        carry_on(env)
