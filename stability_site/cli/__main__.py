import sys

from stability_site.cli import program

sys.exit(program())
