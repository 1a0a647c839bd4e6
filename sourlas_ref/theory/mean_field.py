"""Let programs and students' answers import the mean-field functions from here too."""

from ..mean_field import *  # noqa: F403
