from rest_framework.pagination import PageNumberPagination

from cmms.records.paging import RecordPages


class Pages(PageNumberPagination):
    django_paginator_class = RecordPages
    page_size = 100
    page_size_query_param = "page_size"
    max_page_size = 1000
