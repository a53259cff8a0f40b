"""A vessel file or a zip that names the server's own files."""

import io
import json
import stat
import zipfile

from django.core.files.uploadedfile import SimpleUploadedFile

from stability_site.vessels.models import GeometryFile, Vessel
from tests.support.booklets import COASTER, hull_stl


def packed(files, links=()):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        for name, data in files.items():
            member = zipfile.ZipInfo(name)
            member.create_system, member.external_attr = 3, (stat.S_IFLNK if name in links else stat.S_IFREG) << 16
            archive.writestr(member, data)
    return content.getvalue()


def test_an_upload_neither_reads_nor_writes_the_servers_files(api, signed_in, tmp_path, monkeypatch, run_jobs):
    """The file on the disk is a sound hull, so a vessel that reached it would be accepted."""
    (tmp_path / "work").mkdir()
    monkeypatch.chdir(tmp_path / "work")
    hull = tmp_path / "hull.stl"
    for place in (hull, tmp_path / "work/hull.stl"):
        place.write_bytes(hull_stl(5))

    def naming(file):
        return json.dumps(COASTER | {"hull": {"file": file, "units": "m"}}).encode()

    uploads = [("a.zip", packed({"vessel.json": naming("hull.stl"), "hull.stl": str(hull)}, links=["hull.stl"]))]
    uploads.append(("a.yaml", f"name: !!python/object/apply:builtins.open ['{tmp_path / 'made'}', w]".encode()))
    for file in (str(hull), hull.as_uri(), "../hull.stl", "hull.stl"):
        uploads += [("a.json", naming(file)), ("a.zip", packed({"vessel.json": naming(file)}))]
        assert api.post("/api/v1/vessels/", json.loads(naming(file))).status_code == 400
    for name, content in uploads:
        assert api.post("/api/v1/vessels/", {"file": SimpleUploadedFile(name, content)}, "multipart").status_code == 400
        started = signed_in.post("/vessels/import/", {"file": SimpleUploadedFile(name, content)})
        run_jobs()
        assert signed_in.get(started.url).context["problems"]
    assert not Vessel.objects.exists() and not GeometryFile.objects.exists()

    outward = packed({"vessel.json": naming("../sent.stl"), "../sent.stl": hull_stl(5), str(hull): b"overwritten"})
    assert api.post("/api/v1/vessels/", {"file": SimpleUploadedFile("a.zip", outward)}, "multipart").status_code == 201
    assert sorted(path.name for path in tmp_path.rglob("*")) == ["hull.stl", "hull.stl", "work"]
    assert hull.read_bytes() == hull_stl(5)
