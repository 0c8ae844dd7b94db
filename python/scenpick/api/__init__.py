"""The Python front end: arguments in, a job's result out.

Annotations stay text here, so that help() shows `SourceLike` and not all that it stands for.
"""
