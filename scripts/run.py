"""Starts the app. Arguments go to `ssg app`."""

import sys

from environment import become, prepare

if __name__ == "__main__":
    prepare()
    become("-m", "ssg_ui", "app", *sys.argv[1:])
